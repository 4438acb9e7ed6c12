//! Writes each reachable instance as a function, with the types that its shapes give.

use super::endings::Fault;
use super::flow::{is_stored, storage};
use super::shape::{Part, Shape, Step};
use super::types::Types;
use super::{Instance, InstanceId, Slot, Solver};
use crate::core_ir::{Arm, Binding, Expr, ExprKind, Function, Join, Names, Pattern, Program, Type};
use crate::demand::error::Error;
use crate::demand::knots::is_mark;
use crate::demand::support::Support;
use crate::ir::{ConId, DataId, FnId, Label, Origin, Span, Var};
use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A function of the new program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Wanted {
    Instance(InstanceId),
    /// Makes a list of the first type into a stream of the second.
    Conversion(DataId, DataId),
}

struct Writer<'w, 'p> {
    solver: &'w Solver<'p>,
    types: Types<'w>,
    /// Each with the user's call that first led to it.
    wanted: IndexMap<Wanted, Call, FxBuildHasher>,
}

/// The function that is called, and where.
type Call = (FnId, Span);

pub(super) fn program(solver: &Solver, support: &mut Support) -> Result<Program, Error> {
    let source = solver.program;
    let mut writer = Writer {
        solver,
        types: Types::new(source.types.clone(), support),
        wanted: IndexMap::default(),
    };
    let mut root = |&id: &FnId| {
        let instance = solver.known[&(id, Shape::default())];
        writer.want(
            Wanted::Instance(instance),
            (id, source.functions[id].origin.span),
        )
    };
    let entry = source.entry.as_ref().map(&mut root);
    let exports = source.exports.iter().map(root).collect();
    let mut functions = IndexVec::new();
    while let Some((&wanted, &call)) = writer.wanted.get_index(functions.len()) {
        functions.push(match wanted {
            Wanted::Instance(id) => writer.instance(&solver.instances[id], call)?,
            Wanted::Conversion(list, stream) => {
                writer.conversion(functions.next_idx(), list, stream)
            }
        });
    }
    Ok(Program {
        types: writer.types.data,
        functions,
        entry,
        exports,
    })
}

impl Writer<'_, '_> {
    fn want(&mut self, wanted: Wanted, call: Call) -> FnId {
        let entry = self.wanted.entry(wanted);
        let id = FnId::new(entry.index());
        entry.or_insert(call);
        id
    }

    fn instance(&mut self, instance: &Instance, call: Call) -> Result<Function, Error> {
        let source = &self.solver.program.functions[instance.function];
        match instance.fault {
            Some(Fault::Consumes) => {
                return Err(Error::Consumed {
                    callee: call.0,
                    span: call.1,
                });
            }
            Some(Fault::Builds(local)) => {
                return Err(Error::EndlessData {
                    function: instance.function,
                    local,
                    call: call.1,
                });
            }
            None => {}
        }
        let mut function = source.clone();
        let mut names = Names::take(&mut function);
        for (var, local) in names.locals.iter_mut_enumerated() {
            local.ty = self
                .types
                .shaped(&local.ty, &instance.shape(Slot::Var(var)));
        }
        let signature = instance.shape(Slot::Signature);
        let result = signature.part(Part::Result(source.params.len()), &self.types.data);
        if source
            .params
            .iter()
            .any(|&param| !instance.shape(Slot::Var(param)).is_plain())
            || result.is_stream() && !result.is_endless()
        {
            function.origin.qualifiers.push("Stream".to_owned());
        }
        let call = source.origin.in_library.then_some(call);
        let mut body = Body {
            writer: self,
            instance,
            names,
            call,
            joins: FxHashMap::default(),
            stored: None,
        };
        function.body = body.expr(&source.body, &result);
        (function.locals, function.result) = (body.names.locals, function.body.ty.clone());
        body.stored
            .map_or(Ok(function), |span| Err(Error::Stored(span)))
    }

    fn conversion(&mut self, id: FnId, list: DataId, stream: DataId) -> Function {
        let declared = &self.types.data[list];
        let origin = Origin {
            name: "toStream".to_owned(),
            ..declared.origin.clone()
        };
        let (span, result) = (origin.span, Type::Data(stream));
        let mut names = Names::default();
        let whole = names.fresh(Some("list"), Type::Data(list));
        let first = names.fresh(Some("first"), declared.constructors[1].fields[0].ty.clone());
        let rest = names.fresh(Some("rest"), Type::Data(list));
        let ty = Type::function([Type::Data(list)].into_iter(), result.clone());
        let later = Expr::new(ExprKind::Global(id), ty, span).apply(vec![names.var(rest, span)]);
        let fields = vec![
            names.var(first, span),
            self.types.support.delay(later, &mut names),
        ];
        let arms = [(Vec::new(), Vec::new()), (vec![first, rest], fields)]
            .into_iter()
            .enumerate();
        let arms = arms.map(|(index, (vars, fields))| {
            let built = ExprKind::Construct(
                ConId {
                    data: stream,
                    index,
                },
                fields,
            );
            (
                Pattern::Constructor(ConId { data: list, index }, vars),
                Expr::new(built, result.clone(), span),
            )
        });
        let body = Expr::case(names.var(whole, span), arms.collect());
        Function {
            origin,
            locals: names.locals,
            params: vec![whole],
            result,
            body,
            inline: false,
            eager: false,
        }
    }
}

struct Body<'b, 'w, 'p> {
    writer: &'b mut Writer<'w, 'p>,
    instance: &'b Instance,
    names: Names,
    /// In the library, the user's call that led here.
    call: Option<Call>,
    joins: FxHashMap<Label, Vec<Var>>,
    /// Where a stream or a thunk is given to a primitive that needs the whole value.
    stored: Option<Span>,
}

impl Body<'_, '_, '_> {
    fn expr(&mut self, expr: &Expr, shape: &Shape) -> Expr {
        let ty = self.writer.types.shaped(&expr.ty, shape);
        let kind = match &expr.kind {
            ExprKind::Let(bindings, body) => {
                let bindings = bindings.iter().map(|binding| Binding {
                    value: self.bound(&binding.value, binding.var),
                    ..*binding
                });
                ExprKind::Let(bindings.collect(), Box::new(self.expr(body, shape)))
            }
            ExprKind::LetRec(group, body) => {
                let group = group
                    .iter()
                    .map(|(var, value)| (*var, self.bound(value, *var)));
                ExprKind::LetRec(group.collect(), Box::new(self.expr(body, shape)))
            }
            ExprKind::Case(scrutinee, arms) => {
                let matched = self.instance.shape(Slot::of(scrutinee)).forced();
                let arms = arms
                    .iter()
                    .map(|arm| self.arm(arm, &matched, shape))
                    .collect();
                ExprKind::Case(Box::new(self.expr(scrutinee, &matched)), arms)
            }
            ExprKind::Join(join) => {
                self.joins.insert(join.label, join.params.clone());
                let (body, scope) = (self.expr(&join.body, shape), self.expr(&join.scope, shape));
                ExprKind::Join(Box::new(Join {
                    label: join.label,
                    params: join.params.clone(),
                    body,
                    scope,
                }))
            }
            ExprKind::Jump(label, args) => {
                let args = args.iter().zip(self.joins[label].clone());
                ExprKind::Jump(
                    *label,
                    args.map(|(arg, param)| self.bound(arg, param)).collect(),
                )
            }
            ExprKind::Fail(message) => {
                ExprKind::Fail(Box::new(self.expr(message, &Shape::default())))
            }
            _ => {
                let (value, own) = (self.value(expr), self.instance.shape(Slot::of(expr)));
                if value.ty == ty && own.is_late() == shape.is_late() {
                    return value;
                }
                let value = match own.is_late() {
                    true => self.writer.types.support.force(value),
                    false => value,
                };
                let ty = self.writer.types.shaped(&expr.ty, &shape.clone().forced());
                let value = self.converted(value, ty);
                return match (shape.is_late(), own.is_late()) {
                    (true, true) => self.writer.types.support.delay(value, &mut self.names),
                    (true, false) => self.ready(value),
                    (false, _) => value,
                };
            }
        };
        Expr::new(kind, ty, expr.span)
    }

    /// A thunk whose value has been evaluated.
    fn ready(&mut self, value: Expr) -> Expr {
        let var = self.names.fresh(None, value.ty.clone());
        let known = self.names.var(var, value.span);
        let thunk = self.writer.types.support.delay(known, &mut self.names);
        Expr::let_in(vec![Binding::strict(var, value)], thunk)
    }

    fn bound(&mut self, value: &Expr, var: Var) -> Expr {
        self.expr(value, &self.instance.shape(Slot::Var(var)))
    }

    fn part(&mut self, expr: &Expr, whole: &Shape, part: Part) -> Expr {
        self.expr(expr, &whole.part(part, &self.writer.types.data))
    }

    /// The tail of a stream is forced only where it is needed.
    fn arm(&mut self, arm: &Arm, matched: &Shape, result: &Shape) -> Arm {
        let (mut pattern, mut body) = (arm.pattern.clone(), self.expr(&arm.body, result));
        if let Pattern::Constructor(con, vars) = &mut pattern {
            con.data = self.writer.types.copy(con.data, matched);
            if let (true, [_, tail]) = (matched.is_stream(), &mut vars[..]) {
                let (support, thunk) = (&self.writer.types.support, self.names.fresh_like(*tail));
                self.names.locals[thunk].ty = support.thunk_type(Type::Data(con.data));
                let forced = support.force(self.names.var(thunk, body.span));
                body = Expr::let_in(
                    vec![Binding::on_demand(std::mem::replace(tail, thunk), forced)],
                    body,
                );
            }
        }
        Arm { pattern, body }
    }

    fn value(&mut self, expr: &Expr) -> Expr {
        let shape = self.instance.shape(Slot::of(expr));
        let kind = match &expr.kind {
            ExprKind::Global(function) => {
                let callee = self.writer.solver.callee(self.instance, expr, *function);
                let call = self.call.unwrap_or((*function, expr.span));
                ExprKind::Global(self.writer.want(Wanted::Instance(callee), call))
            }
            ExprKind::Lambda(params, body) => ExprKind::Lambda(
                params.clone(),
                Box::new(self.part(body, &shape, Part::Result(params.len()))),
            ),
            ExprKind::Apply(callee, args) => {
                let function = self.instance.shape(Slot::of(callee)).forced();
                let args = args
                    .iter()
                    .enumerate()
                    .map(|(index, arg)| self.part(arg, &function, Part::Param(index)))
                    .collect();
                ExprKind::Apply(Box::new(self.expr(callee, &function)), args)
            }
            ExprKind::Construct(con, fields) => {
                let fields = fields
                    .iter()
                    .enumerate()
                    .map(|(index, field)| self.part(field, &shape, Part::Field(*con, index)));
                let mut fields: Vec<Expr> = fields.collect();
                if let (true, [_, tail]) = (shape.is_stream(), &mut fields[..]) {
                    *tail = self
                        .writer
                        .types
                        .support
                        .delay(tail.take(), &mut self.names);
                }
                ExprKind::Construct(
                    ConId {
                        data: self.writer.types.copy(con.data, &shape),
                        ..*con
                    },
                    fields,
                )
            }
            ExprKind::Tuple(parts) => ExprKind::Tuple(self.components(parts, &shape)),
            ExprKind::Parallel(tasks) => ExprKind::Parallel(self.components(tasks, &shape)),
            ExprKind::Prim(prim, operands) if is_mark(expr) => {
                let value = self.expr(&operands[0], &shape.clone().forced());
                let is_named = matches!(value.kind, ExprKind::Global(_))
                    || self.writer.types.support.forced(&value).is_some();
                let thunk = self.writer.types.support.delay(value, &mut self.names);
                if is_named {
                    return thunk;
                }
                ExprKind::Prim(*prim, vec![thunk])
            }
            ExprKind::Prim(prim, operands) => {
                let operands =
                    operands
                        .iter()
                        .enumerate()
                        .map(|(index, operand)| match storage(expr) {
                            Some(vector) if is_stored(expr, index) => self.part(
                                operand,
                                &self.instance.shape(Slot::of(vector)),
                                Part::Step(Step::Element),
                            ),
                            _ => {
                                let shape = self.instance.shape(Slot::of(operand)).forced();
                                if !shape.is_plain()
                                    && storage(expr).is_none()
                                    && prim.name() != "process::keep"
                                {
                                    self.stored =
                                        Some(self.call.map_or(expr.span, |(_, span)| span));
                                }
                                self.expr(operand, &shape)
                            }
                        });
                ExprKind::Prim(*prim, operands.collect())
            }
            leaf => leaf.clone(),
        };
        Expr::new(kind, self.writer.types.shaped(&expr.ty, &shape), expr.span)
    }

    fn components(&mut self, parts: &[Expr], shape: &Shape) -> Vec<Expr> {
        let parts = parts.iter().enumerate();
        parts
            .map(|(index, part)| self.part(part, shape, Part::Step(Step::Component(index))))
            .collect()
    }

    /// Makes a list into a stream, if that is what `ty` is.
    fn converted(&mut self, value: Expr, ty: Type) -> Expr {
        let (&Type::Data(list), &Type::Data(stream), span) = (&value.ty, &ty, value.span) else {
            return value;
        };
        match value.kind {
            _ if list == stream => value,
            ExprKind::Construct(con, fields) if fields.is_empty() => Expr::new(
                ExprKind::Construct(
                    ConId {
                        data: stream,
                        ..con
                    },
                    fields,
                ),
                ty,
                span,
            ),
            _ => {
                let id = self.writer.want(
                    Wanted::Conversion(list, stream),
                    (self.instance.function, span),
                );
                let ty = Type::function([Type::Data(list)].into_iter(), ty);
                Expr::new(ExprKind::Global(id), ty, span).apply(vec![value])
            }
        }
    }
}
