//! Finds the lists that may cost far more to finish than to begin, such as the solutions of a puzzle.

use super::reading::{Readings, is_list};
use crate::core_ir::{Expr, ExprKind, Function, Pattern, Program, Type};
use crate::demand::calls::Components;
use crate::demand::support::Support;
use crate::ir::{FnId, Var};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Any,
    /// A comprehension over the results of its own calls, which fusion cannot do away with.
    /// A search by `>>=` is left out, as its stream takes several times as long as its list.
    Enumeration,
}

/// The functions and variables that give such lists, or lists made from them.
pub(super) struct Searches {
    functions: FxHashSet<FnId>,
    locals: FxHashSet<(FnId, Var)>,
}

impl Searches {
    pub fn of(
        kind: Kind,
        program: &Program,
        components: &Components,
        readings: &Readings,
        support: &Support,
    ) -> Searches {
        let mut searches = Searches {
            functions: FxHashSet::default(),
            locals: FxHashSet::default(),
        };
        for members in &components.order {
            let finder = |id| Finder {
                kind,
                program,
                readings,
                support,
                function: &program.functions[id],
                id,
            };
            let is_search = members.iter().any(|&id| {
                let function = &program.functions[id];
                let is_recursion = |expr: &Expr| matches!(expr.kind, ExprKind::Global(callee) if components.are_mutual(id, callee));
                components.is_recursive(id)
                    && finder(id).is_search(&function.params, &function.body, &is_recursion)
            });
            let gives_list = |id: &FnId| finder(*id).gives_list(&program.functions[*id].result);
            (searches.functions).extend(
                members
                    .iter()
                    .copied()
                    .filter(|id| is_search && gives_list(id)),
            );
            for id in members {
                let body = &program.functions[*id].body;
                finder(*id).note_locals(body, &mut searches);
                if gives_list(id) && searches.is_in(*id, body) {
                    searches.functions.insert(*id);
                }
            }
        }
        searches
    }

    pub fn is_in(&self, function: FnId, expr: &Expr) -> bool {
        let mut found = match expr.kind {
            ExprKind::Global(id) => self.functions.contains(&id),
            ExprKind::Var(var) => self.locals.contains(&(function, var)),
            _ => false,
        };
        expr.for_each_child(|child| found = found || self.is_in(function, child));
        found
    }
}

struct Finder<'f> {
    kind: Kind,
    program: &'f Program,
    readings: &'f Readings,
    support: &'f Support,
    function: &'f Function,
    id: FnId,
}

impl Finder<'_> {
    /// Text is left out: it is nearly always read to its end.
    fn gives_list(&self, ty: &Type) -> bool {
        let types = &self.program.types;
        match ty {
            Type::Function(_, result) => self.gives_list(result),
            Type::Data(id) if is_list(ty, types) => {
                types[*id].constructors[1].fields[0].ty != Type::CHAR
            }
            _ => false,
        }
    }

    fn note_locals(&self, expr: &Expr, searches: &mut Searches) {
        let note = |var: Var, value: &Expr, searches: &mut Searches| {
            if self.gives_list(&value.ty) && searches.is_in(self.id, value) {
                searches.locals.insert((self.id, var));
            }
        };
        match &expr.kind {
            ExprKind::Let(bindings, body) => {
                for binding in bindings {
                    self.note_locals(&binding.value, searches);
                    note(binding.var, &binding.value, searches);
                }
                self.note_locals(body, searches);
            }
            ExprKind::LetRec(group, body) => {
                let is_recursion = |expr: &Expr| matches!(expr.kind, ExprKind::Var(var) if group.iter().any(|(member, _)| *member == var));
                for (var, value) in group {
                    if let ExprKind::Lambda(params, code) = &value.kind
                        && self.function.locals[*var].name.as_deref() != Some("comprehension")
                        && self.is_search(params, code, &is_recursion)
                    {
                        searches.locals.insert((self.id, *var));
                    }
                }
                for (var, value) in group.iter().chain(group.iter().skip(1).rev()) {
                    note(*var, value, searches);
                }
                for (var, value) in group {
                    self.note_locals(value, searches);
                    note(*var, value, searches);
                }
                self.note_locals(body, searches);
            }
            _ => expr.for_each_child(|child| self.note_locals(child, searches)),
        }
    }

    /// A recursive function searches if it loops over its own results, or if neither the size of an
    /// argument nor a count bounds its calls. A list that is defined by itself counts too.
    fn is_search(&self, params: &[Var], body: &Expr, is_recursion: &dyn Fn(&Expr) -> bool) -> bool {
        if params
            .iter()
            .all(|&var| self.function.locals[var].ty == self.support.demand_type())
        {
            return self.kind == Kind::Any && is_list(&body.ty, &self.program.types);
        }
        if !self.gives_list(&body.ty) {
            return false;
        }
        let parts = parts_of(params, body);
        let is_part = |arg: &Expr| matches!(arg.kind, ExprKind::Var(var) if parts.contains(&var));
        let (mut has_loop, mut is_read, mut is_unbounded) = (false, false, false);
        let (mut has_bind, mut is_source) = (false, false);
        body.walk(&mut |expr| match &expr.kind {
            ExprKind::LetRec(..) => has_loop = true,
            ExprKind::Apply(callee, args) if is_recursion(callee) => {
                let reading = self.readings.of_result(expr);
                let is_returned = reading.is_none_or(|reading| reading.is_returned);
                let is_counted = is_returned && args.iter().any(|arg| self.is_count(arg));
                is_read |= !is_returned;
                is_source |= !is_returned && reading.is_some_and(|reading| reading.feeds);
                is_unbounded |= !is_counted && !args.iter().any(is_part);
            }
            ExprKind::Apply(callee, args) => {
                has_bind |= self.is_named(callee, &[">>="]);
                is_read |= args
                    .iter()
                    .any(|arg| repeats_part(arg, &parts, is_recursion));
                is_unbounded |= args.iter().any(is_recursion) && !args.iter().any(is_part);
            }
            _ => {}
        });
        let origin = &self.function.origin;
        match self.kind {
            Kind::Enumeration => has_loop && is_source,
            Kind::Any => {
                (has_loop || has_bind) && is_read
                    || is_unbounded && (!origin.in_library || origin.name == "unfoldr")
            }
        }
    }

    fn is_count(&self, arg: &Expr) -> bool {
        matches!(&arg.kind, ExprKind::Apply(callee, _) if self.is_named(callee, &["+", "-", "succ", "pred"]))
            || matches!(arg.kind, ExprKind::Prim(..))
    }

    fn is_named(&self, callee: &Expr, names: &[&str]) -> bool {
        matches!(callee.kind, ExprKind::Global(id) if names.contains(&self.program.functions[id].origin.name.as_str()))
    }
}

/// Whether it is a function that recurses on the same part each time that it is called.
fn repeats_part(
    function: &Expr,
    parts: &FxHashSet<Var>,
    is_recursion: &dyn Fn(&Expr) -> bool,
) -> bool {
    let ExprKind::Lambda(params, body) = &function.kind else {
        return false;
    };
    let (mut recurses, mut descends) = (false, false);
    body.walk(&mut |expr| {
        recurses |= is_recursion(expr);
        descends |= matches!(expr.kind, ExprKind::Var(var) if params.contains(&var) && parts.contains(&var));
    });
    recurses && !descends
}

/// The variables that hold data from inside the parameters.
fn parts_of(params: &[Var], body: &Expr) -> FxHashSet<Var> {
    let mut parts = FxHashSet::default();
    body.walk(&mut |expr| {
        let is_among = |expr: &Expr, parts: &FxHashSet<Var>| matches!(expr.kind, ExprKind::Var(var) if parts.contains(&var) || params.contains(&var));
        match &expr.kind {
            ExprKind::Case(scrutinee, arms) if is_among(scrutinee, &parts) => {
                let patterns = arms.iter().map(|arm| &arm.pattern);
                parts.extend(patterns.filter(|it| matches!(it, Pattern::Constructor(..))).flat_map(Pattern::vars));
            }
            ExprKind::Apply(_, args) if args.iter().any(|arg| matches!(arg.kind, ExprKind::Var(var) if parts.contains(&var))) => {
                for arg in args {
                    if let ExprKind::Lambda(elements, _) = &arg.kind {
                        parts.extend(elements);
                    }
                }
            }
            _ => {}
        }
    });
    parts
}
