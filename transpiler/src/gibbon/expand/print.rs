//! Prints values as Gibbon does: `(Fork (Tip 1) (End))`, and `'#(1 #t)` for a program's result.

use std::rc::Rc;

use super::shape::{Shape, shape};
use super::{Error, Expander, named, prim};
use crate::core_ir::{Binding, Expr, ExprKind, Function, Names, Pattern, Type};
use crate::ir::{ConId, DataId, FnId, Literal, Origin, Scalar, Span, Var};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// The value of `gibbon_main`.
    Result,
    /// The operand of `printPacked`.
    Packed,
    /// In a constructor: each printed scalar follows a space, and tuples are flattened.
    Field,
}

/// Printing steps in order, with neighbouring texts joined.
struct Script<'n> {
    names: &'n mut Names,
    steps: Vec<Binding>,
    text: String,
    span: Span,
}

impl<'n> Script<'n> {
    fn new(names: &'n mut Names, span: Span) -> Self {
        Script {
            names,
            steps: Vec::new(),
            text: String::new(),
            span,
        }
    }

    fn run(&mut self, step: Expr) {
        self.flush();
        named(step, &mut self.steps, self.names);
    }

    fn call(&mut self, printer: &str, operand: Expr) {
        self.run(prim(printer, vec![operand], Type::unit(), self.span));
    }

    fn flush(&mut self) {
        let text = std::mem::take(&mut self.text);
        match text.as_bytes() {
            [] => {}
            &[only] => self.call(
                "gibbon::print_byte",
                Expr::literal(Literal::Char(only.into()), self.span),
            ),
            _ => self.call("gibbon::print_text", bytes(&text, self.span)),
        }
    }

    fn finish(mut self) -> Expr {
        self.flush();
        Expr::let_in(self.steps, Expr::unit(self.span))
    }

    fn fresh<'t>(&mut self, types: impl Iterator<Item = &'t Type>) -> Vec<Var> {
        types.map(|ty| self.names.fresh(None, ty.clone())).collect()
    }
}

impl Expander<'_> {
    pub(super) fn print(
        &mut self,
        value: Expr,
        style: Style,
        names: &mut Names,
    ) -> Result<Expr, Error> {
        let mut script = Script::new(names, value.span);
        let value = named(value, &mut script.steps, script.names);
        self.value(value, style, &mut script)?;
        Ok(script.finish())
    }

    /// `value` is a variable.
    fn value(&mut self, value: Expr, style: Style, script: &mut Script) -> Result<(), Error> {
        match value.ty.clone() {
            Type::Function(..) => return Err(Error::PrintsFunction),
            Type::Tuple(parts) => return self.tuple(value, &parts, style, script),
            Type::Data(data) => return self.data(value, data, style, script),
            Type::Scalar(Scalar::Char) if style == Style::Field => return Ok(()),
            _ if style == Style::Field => script.text.push(' '),
            _ => {}
        }
        let span = script.span;
        let convert = |value, scalar| prim("convert", vec![value], Type::Scalar(scalar), span);
        match value.ty {
            Type::Scalar(Scalar::Bool) => {
                let texts = if style == Style::Result {
                    ["#t", "#f"]
                } else {
                    ["1", "0"]
                };
                let [yes, no] = texts.map(|text| {
                    let mut branch = Script::new(script.names, span);
                    branch.text.push_str(text);
                    branch.finish()
                });
                script.run(Expr::if_else(value, yes, no));
            }
            Type::Scalar(Scalar::Char) => script.call("gibbon::print_byte", value),
            Type::Scalar(Scalar::F32 | Scalar::F64) => {
                script.call("gibbon::print_float", convert(value, Scalar::F64))
            }
            Type::Scalar(Scalar::I64) => script.call("gibbon::print_int", value),
            Type::Scalar(_) => script.call("gibbon::print_int", convert(value, Scalar::I64)),
            Type::Integer => script.call(
                "gibbon::print_text",
                prim("integer::show", vec![value], text_type(), span),
            ),
            _ => script.text.push_str(&opaque("Vector", style)),
        }
        Ok(())
    }

    fn tuple(
        &mut self,
        value: Expr,
        parts: &[Type],
        style: Style,
        script: &mut Script,
    ) -> Result<(), Error> {
        let is_bracketed = style != Style::Field;
        if is_bracketed {
            script.text.push_str("'#(");
        }
        for index in 0..parts.len() {
            if is_bracketed && index > 0 {
                script.text.push(' ');
            }
            let vars = script.fresh(parts.iter());
            let part = select(value.clone(), vars[index], Pattern::Tuple(vars), script);
            self.value(part, style, script)?;
        }
        if is_bracketed {
            script.text.push(')');
        }
        Ok(())
    }

    fn data(
        &mut self,
        value: Expr,
        data: DataId,
        style: Style,
        script: &mut Script,
    ) -> Result<(), Error> {
        let unwrap = |value, field: &Type, script: &mut Script| {
            let var = script.names.fresh(None, field.clone());
            select(
                value,
                var,
                Pattern::Constructor(ConId { data, index: 0 }, vec![var]),
                script,
            )
        };
        let shape = shape(self.types, data);
        if style == Style::Field && !matches!(shape, Shape::Wrapper(_)) {
            script.text.push(' ');
        }
        match shape {
            Shape::Wrapper(field) => {
                return self.value(unwrap(value, field, script), style, script);
            }
            Shape::Opaque(name) => script.text.push_str(&opaque(name, style)),
            Shape::Symbol => {
                let number = unwrap(value, &Type::INT, script);
                script.call("gibbon::print_symbol", number);
            }
            Shape::Packed => {
                let ty = Type::function([value.ty.clone()].into_iter(), Type::unit());
                let printer = Expr::new(ExprKind::Global(self.printer(data)?), ty, script.span);
                script.run(printer.apply(vec![value]));
            }
        }
        Ok(())
    }

    /// The function that prints a packed type.
    fn printer(&mut self, data: DataId) -> Result<FnId, Error> {
        if let Some(&known) = self.printers.get(&data) {
            return Ok(known);
        }
        let slot = self.added.len();
        self.added.push(None);
        self.printers.insert(data, self.first_added + slot);
        let origin = &self.types[data].origin;
        let mut names = Names::default();
        let param = names.fresh(Some("value"), Type::Data(data));
        let constructors = 0..self.types[data].constructors.len();
        let arms = constructors.map(|index| self.constructor(ConId { data, index }, &mut names));
        let arms = arms.collect::<Result<Vec<_>, _>>()?;
        let body = if arms.is_empty() {
            Expr::unit(origin.span)
        } else {
            Expr::case(names.var(param, origin.span), arms)
        };
        self.added[slot] = Some(Function {
            origin: Origin {
                name: format!("print{}", origin.name),
                comment: vec![format!("Prints a `{}` as Gibbon does.", origin.name)],
                ..origin.clone()
            },
            locals: names.locals,
            params: vec![param],
            result: Type::unit(),
            body,
            inline: false,
            eager: true,
        });
        Ok(self.first_added + slot)
    }

    fn constructor(&mut self, id: ConId, names: &mut Names) -> Result<(Pattern, Expr), Error> {
        let data = &self.types[id.data];
        let constructor = &data.constructors[id.index];
        let mut script = Script::new(names, data.origin.span);
        let fields = script.fresh(constructor.fields.iter().map(|field| &field.ty));
        script.text = format!("({}", constructor.name);
        for &field in &fields {
            self.value(
                script.names.var(field, script.span),
                Style::Field,
                &mut script,
            )?;
        }
        script.text.push(')');
        Ok((Pattern::Constructor(id, fields), script.finish()))
    }
}

/// The part of `value` that `var` names in a pattern that cannot fail.
fn select(value: Expr, var: Var, pattern: Pattern, script: &mut Script) -> Expr {
    let part = Expr::case(value, vec![(pattern, script.names.var(var, script.span))]);
    named(part, &mut script.steps, script.names)
}

fn opaque(name: &str, style: Style) -> String {
    match style {
        Style::Field => name.to_owned(),
        Style::Result | Style::Packed => format!("<{}>", name.to_lowercase()),
    }
}

fn text_type() -> Type {
    Type::Vector(Rc::new(Type::CHAR))
}

fn bytes(text: &str, span: Span) -> Expr {
    let bytes: String = text.bytes().map(char::from).collect();
    Expr::new(ExprKind::Text(bytes.into()), text_type(), span)
}
