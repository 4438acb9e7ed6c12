//! Applications, and the primitives that are syntax rather than functions.

use siamang_rt::gibbon::parts::printed_symbol;

use super::errors::Error;
use super::globals::Space;
use super::{Translator, build, sequence};
use crate::ir::Span;
use crate::syntax::ast::{Expr, ExprKind, Ident, Literal, Name, Qualifier, Type};

#[derive(Clone, Copy)]
enum Form {
    Project(usize),
    Par,
    Quote,
    Lseq,
    /// The hidden function that times a delayed expression.
    Timed(&'static str),
    Bench,
    ReadArrayFile,
    ReadPackedFile,
}

impl Form {
    fn named(name: &Name) -> Option<Form> {
        let form = match name.text.as_str() {
            "fst" => Form::Project(0),
            "snd" => Form::Project(1),
            "par" => Form::Par,
            "quote" => Form::Quote,
            "lseq" => Form::Lseq,
            "timeit" => Form::Timed("timeOnce"),
            "iterate" => Form::Timed("timeRounds"),
            "bench" => Form::Bench,
            "readArrayFile" => Form::ReadArrayFile,
            "readPackedFile" => Form::ReadPackedFile,
            _ => return None,
        };
        (name.qualifier == Qualifier::None).then_some(form)
    }

    fn usage(self) -> &'static str {
        match self {
            Form::Project(_) => "`fst tuple` or `snd tuple`",
            Form::Par => "`par e1 e2`, with two operands or more",
            Form::Quote => "`quote \"text\"`, with a literal",
            Form::Lseq => "`lseq ignored result`",
            Form::Timed(_) => "`timeit e` or `iterate e`",
            Form::Bench => "`bench function arguments`",
            Form::ReadArrayFile => {
                "`readArrayFile Nothing` or `readArrayFile (Just (\"path\", length))`"
            }
            Form::ReadPackedFile => {
                "`readPackedFile @T Nothing` or `readPackedFile @T (Just \"path\")`"
            }
        }
    }
}

impl Translator<'_> {
    /// Translates a name with any number of arguments, or any other application.
    pub(super) fn application(&mut self, expr: Expr) -> Expr {
        if sequence::is_binding(&expr) {
            return self.sequence(expr);
        }
        let span = expr.span;
        let (mut head, mut args) = spine(expr);
        let mut result = match head.kind {
            ExprKind::Var(name) | ExprKind::Con(name) => self.named_application(name, args),
            ExprKind::TypeApply(function, mut ty) => {
                self.annotation(&mut ty);
                self.type_application(*function, ty, args)
            }
            _ => {
                self.expr(&mut head);
                self.exprs(&mut args);
                build::apply(head, args)
            }
        };
        result.span = span;
        result
    }

    fn named_application(&mut self, name: Name, mut args: Vec<Expr>) -> Expr {
        let span = name.span;
        let is_variable = args.is_empty() && self.is_bound(&name);
        if let Some(form) = Form::named(&name).filter(|_| !is_variable) {
            return self.form(form, span, args).unwrap_or_else(|| {
                let usage = form.usage();
                self.errors.push(Error::Malformed { span, usage });
                build::unit(span)
            });
        }
        if let Some(text) = printed_quote(&name, &args) {
            return self.print_quote(text, args[0].span);
        }
        if name.text == "error"
            && matches!(
                args.as_slice(),
                [Expr {
                    kind: ExprKind::Literal(_),
                    ..
                }]
            )
        {
            // A message is text, not bytes.
            let message = self.call("text", span, args);
            return build::apply(build::mention(Name::wired("failWith", span)), vec![message]);
        }
        self.exprs(&mut args);
        if self.is_ur(&name, Space::Value) {
            let mut args = args.into_iter();
            let operand = args
                .next()
                .unwrap_or_else(|| self.call("id", span, Vec::new()));
            return build::apply(operand, args.collect());
        }
        let head = self.library_alias(&name, args.len());
        build::apply(
            head.unwrap_or_else(|| self.variable(name, !args.is_empty())),
            args,
        )
    }

    fn type_application(&mut self, mut function: Expr, ty: Type, mut args: Vec<Expr>) -> Expr {
        if matches!(&function.kind, ExprKind::Var(name) if matches!(Form::named(name), Some(Form::ReadPackedFile)))
        {
            return build::typed(self.application(build::apply(function, args)), ty);
        }
        self.expr(&mut function);
        self.exprs(&mut args);
        let span = function.span.to(ty.span);
        let kind = ExprKind::TypeApply(Box::new(function), ty);
        build::apply(Expr { kind, span }, args)
    }

    pub(super) fn is_bound(&mut self, name: &Name) -> bool {
        self.locals.lookup(&name.text).is_some() || self.global(Space::Value, name).is_some()
    }

    /// `None` if the operands do not fit the form.
    fn form(&mut self, form: Form, span: Span, mut args: Vec<Expr>) -> Option<Expr> {
        let mut rest = args.split_off(args.len().min(1));
        let first = args.pop();
        let result = match form {
            Form::Project(index) => self.projection(index, first, span),
            Form::Par if rest.is_empty() => return None,
            Form::Par => {
                let kind = ExprKind::Parallel(first.into_iter().chain(rest.drain(..)).collect());
                self.translated(Expr { kind, span })
            }
            Form::Quote => self.quote(&first?)?,
            Form::Lseq if rest.is_empty() => return None,
            Form::Lseq => {
                build::unevaluated(self.translated(first?), self.translated(rest.remove(0)))
            }
            Form::Timed(timer) => self.timed(timer, first?, span),
            Form::Bench => self.timed(
                "timeOnce",
                build::apply(first?, std::mem::take(&mut rest)),
                span,
            ),
            Form::ReadArrayFile => {
                self.read_file(["readArrayInput", "readArrayAt"], first?, span)?
            }
            Form::ReadPackedFile => {
                self.read_file(["readPackedInput", "readPackedAt"], first?, span)?
            }
        };
        self.exprs(&mut rest);
        Some(build::apply(result, rest))
    }

    pub(super) fn translated(&mut self, mut expr: Expr) -> Expr {
        self.expr(&mut expr);
        expr
    }

    fn projection(&mut self, index: usize, tuple: Option<Expr>, span: Span) -> Expr {
        let project = |tuple| Expr {
            kind: ExprKind::Project(index, Box::new(tuple)),
            span,
        };
        if let Some(tuple) = tuple {
            return project(self.translated(tuple));
        }
        let tuple = Ident {
            text: "tuple".into(),
            span,
        };
        let body = project(build::mention(tuple.clone().into()));
        let kind = ExprKind::Lambda(vec![build::variable_pattern(tuple)], Box::new(body));
        Expr { kind, span }
    }

    fn timed(&mut self, timer: &str, work: Expr, span: Span) -> Expr {
        let work = self.translated(work);
        self.call(timer, span, vec![build::delayed(work)])
    }

    fn quote(&mut self, operand: &Expr) -> Option<Expr> {
        let ExprKind::Literal(Literal::String(text)) = &operand.kind else {
            return None;
        };
        let span = operand.span;
        let interned = self.symbols.intern(&self.bytes(text, span), span);
        let number = interned
            .map_err(|error| self.errors.push(error))
            .unwrap_or(0);
        let number = build::literal(Literal::Integer(number.into()), span);
        Some(self.call("Sym", span, vec![number]))
    }

    /// `printsym (quote "text")` is how programs print text, and it needs no symbol.
    fn print_quote(&self, text: &str, span: Span) -> Expr {
        let bytes: Vec<u8> = self
            .bytes(text, span)
            .chars()
            .map(|byte| byte as u8)
            .collect();
        match printed_symbol(&bytes) {
            &[only] => self.call(
                "printchar",
                span,
                vec![build::literal(Literal::Char(only.into()), span)],
            ),
            printed => {
                let text = self.text(printed.iter().copied().map(char::from).collect(), span);
                self.call("printText", span, vec![text])
            }
        }
    }

    /// `Nothing` takes the file from the command line. Neither it nor `Just` needs a `Maybe` type.
    fn read_file(
        &mut self,
        [from_flags, from_path]: [&str; 2],
        source: Expr,
        span: Span,
    ) -> Option<Expr> {
        let (head, mut args) = spine(source);
        let ExprKind::Con(constructor) = head.kind else {
            return None;
        };
        self.exprs(&mut args);
        match (constructor.text.as_str(), args.len()) {
            ("Nothing", 0) => Some(self.call(from_flags, span, vec![build::unit(span)])),
            ("Just", 1) => Some(self.call(from_path, span, args)),
            _ => None,
        }
    }

    /// The library function that an older spelling, or the paper's, stands for.
    fn library_alias(&mut self, name: &Name, args: usize) -> Option<Expr> {
        let spelt = |text: &str| Name {
            text: text.into(),
            ..name.clone()
        };
        if name.text == "par_map" && !self.is_bound(name) {
            return Some(self.call("parallelMap", name.span, Vec::new()));
        }
        let is_older_nth = name.text == "nth_plist"
            && args == 3
            && self.locals.lookup(&name.text).is_none()
            && self.global(Space::Value, name)?.in_library;
        is_older_nth.then(|| {
            let constructors = ["Just", "Nothing"].map(|text| self.variable(spelt(text), false));
            build::apply(
                self.variable(spelt("nth_plist_maybe"), true),
                constructors.into(),
            )
        })
    }
}

/// The head of an application and all its arguments, however it is parenthesised.
fn spine(expr: Expr) -> (Expr, Vec<Expr>) {
    let ExprKind::Apply(function, later) = expr.kind else {
        return (expr, Vec::new());
    };
    let (head, mut args) = spine(*function);
    args.extend(later);
    (head, args)
}

/// The text in `printsym (quote "text")`.
fn printed_quote<'e>(function: &Name, args: &'e [Expr]) -> Option<&'e str> {
    if let ("printsym", [arg]) = (function.text.as_str(), args)
        && let ExprKind::Apply(head, operands) = &arg.kind
        && let (ExprKind::Var(name), [operand]) = (&head.kind, operands.as_slice())
        && let (Some(Form::Quote), ExprKind::Literal(Literal::String(text))) =
            (Form::named(name), &operand.kind)
    {
        return Some(text);
    }
    None
}
