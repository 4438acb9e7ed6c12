//! Unties a table that is defined in terms of itself, by making its elements wait until they are read.
//!
//! This only marks those elements. `streams` then follows them, and `memo` has each evaluated once.

use super::calls::Components;
use crate::core_ir::{Declarations, Expr, ExprKind, Names, Program, Type};
use crate::ir::{FnId, Prim, Var};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) const MARK: &str = "demand::later";

pub(super) fn is_mark(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Prim(prim, _) if prim.name() == MARK)
}

pub(super) fn mark_elements(program: &mut Program) {
    let components = Components::of(program);
    let mut marked = FxHashMap::default();
    for members in components
        .order
        .iter()
        .filter(|members| components.is_recursive(members[0]))
    {
        let members = members.iter().map(|&id| {
            let function = &program.functions[id];
            (Name::Global(id), &function.body, function.params.is_empty())
        });
        marked.extend(untie(members.collect(), program));
    }
    for function in &program.functions {
        function.body.walk(&mut |expr| {
            if let ExprKind::LetRec(group, _) = &expr.kind {
                let members = group
                    .iter()
                    .map(|(var, value)| (Name::Local(*var), value, true));
                marked.extend(untie(members.collect(), program));
            }
        });
    }
    if marked.is_empty() {
        return;
    }
    let mark = Prim::by_name(MARK).expect("the table has this primitive");
    for function in &mut program.functions {
        let mut names = Names::take(function);
        function.body.rewrite(&mut |expr| {
            let Some(arity) = marked.remove(&std::ptr::from_ref(&*expr)) else {
                return;
            };
            let types = expr.ty.params().take(arity);
            let params: Vec<Var> = types.map(|ty| names.fresh(None, ty.clone())).collect();
            let span = expr.span;
            let element = expr
                .take()
                .apply(params.iter().map(|&var| names.var(var, span)).collect());
            let ty = element.ty.clone();
            *expr = names.lambda(
                params,
                Expr::new(ExprKind::Prim(mark, vec![element]), ty, span),
            );
        });
        function.locals = names.locals;
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Global(FnId),
    Local(Var),
}

/// An element, or a function that gives one after so many arguments.
type Mark = (*const Expr, usize);

/// Each member of the cycle comes with its definition, and whether that is its value. Nothing is
/// marked unless that leaves the tables with no need of themselves.
fn untie(members: Vec<(Name, &Expr, bool)>, program: &Program) -> Vec<Mark> {
    let types = &program.types;
    let mut tables: Vec<_> = (members.iter())
        .filter(|(_, value, is_value)| *is_value && element_type(&value.ty, types).is_some())
        .collect();
    let is_list = |value: &Expr| matches!(value.ty, Type::Data(id) if types[id].is_list);
    if !tables.iter().all(|(_, value, _)| is_list(value)) {
        tables.retain(|(_, value, _)| !is_list(value));
    }
    if tables.is_empty() {
        return Vec::new();
    }
    let mut knot = Knot {
        program,
        definitions: members
            .iter()
            .map(|&(name, value, _)| (name, value))
            .collect(),
        tables: tables.iter().map(|(name, ..)| *name).collect(),
        visited: FxHashSet::default(),
        marks: Vec::new(),
    };
    let is_untied = tables.iter().all(|(_, value, _)| {
        let starts_stream = is_list(value) && matches!(&value.kind, ExprKind::Construct(_, fields) if fields.first().is_some_and(|first| !knot.is_needy(first)));
        !starts_stream && element_type(&value.ty, types).is_some_and(|element| knot.inside(value, element))
    });
    if is_untied { knot.marks } else { Vec::new() }
}

/// Of a list, an array or a map. A function or an action waits already.
fn element_type<'t>(table: &Type, types: &'t Declarations) -> Option<&'t Type> {
    let Type::Data(id) = *table else {
        return None;
    };
    let data = &types[id];
    let field = |constructor: usize, index: usize| &data.constructors[constructor].fields[index].ty;
    let element = match data.origin.name.as_str() {
        _ if data.is_list => field(1, 0),
        "Map" if data.origin.in_library => field(1, 2),
        "Array" if data.origin.in_library => match field(0, 1) {
            Type::Vector(element) => element,
            _ => return None,
        },
        _ => return None,
    };
    element.wrapped_function(types).is_none().then_some(element)
}

struct Knot<'p> {
    program: &'p Program,
    /// Of whatever leads to the tables.
    definitions: FxHashMap<Name, &'p Expr>,
    tables: FxHashSet<Name>,
    visited: FxHashSet<Name>,
    marks: Vec<Mark>,
}

impl<'p> Knot<'p> {
    fn is_needy(&self, expr: &Expr) -> bool {
        let mut found = name(expr).is_some_and(|name| self.definitions.contains_key(&name));
        expr.for_each_child(|child| found = found || self.is_needy(child));
        found
    }

    /// Whether marks can cover all that `expr` needs of the tables.
    fn cover(&mut self, expr: &'p Expr, element: &Type) -> bool {
        if !self.is_needy(expr) {
            return true;
        }
        let arity = expr.ty.params().count();
        if expr.ty.after(arity) != Some(element) || matches!(expr.kind, ExprKind::Lambda(..)) {
            return self.inside(expr, element);
        }
        let before = self.marks.len();
        if !self.holds_table(expr) && !self.is_row(expr) {
            self.marks.truncate(before);
            self.marks.push((expr, arity));
        }
        true
    }

    /// Whether the tables are only stored in it, as in a closure of an interpreter.
    fn holds_table(&mut self, expr: &'p Expr) -> bool {
        match &expr.kind {
            _ if !self.is_needy(expr) => true,
            ExprKind::Lambda(..) => true,
            ExprKind::Construct(con, _) if self.program.types[con.data].is_list => false,
            ExprKind::Construct(_, fields) | ExprKind::Tuple(fields) => {
                fields.iter().all(|field| {
                    let is_table = name(field).is_some_and(|name| self.tables.contains(&name));
                    self.marks
                        .extend(is_table.then_some((std::ptr::from_ref(field), 0)));
                    is_table || self.holds_table(field)
                })
            }
            _ => false,
        }
    }

    /// Whether it is a list that is built an element at a time, each of which can wait.
    fn is_row(&mut self, expr: &'p Expr) -> bool {
        let is_loop = match &expr.kind {
            ExprKind::Let(_, body) => matches!(body.kind, ExprKind::LetRec(..)),
            ExprKind::Apply(callee, _) => {
                matches!(callee.kind, ExprKind::Global(id) if self.program.functions[id].origin.name == "map")
            }
            kind => matches!(kind, ExprKind::LetRec(..)),
        };
        is_loop
            && element_type(&expr.ty, &self.program.types)
                .is_some_and(|cell| self.inside(expr, cell))
    }

    fn inside(&mut self, expr: &'p Expr, element: &Type) -> bool {
        match (&expr.kind, name(expr)) {
            (_, Some(name)) if self.tables.contains(&name) => false,
            (_, Some(name)) => {
                let Some(&value) = self
                    .definitions
                    .get(&name)
                    .filter(|_| self.visited.insert(name))
                else {
                    return true;
                };
                if let Name::Local(_) = name {
                    return self.cover(value, element);
                }
                // Each function numbers its variables afresh.
                let outer = (self.definitions.clone(), self.visited.clone());
                self.definitions
                    .retain(|name, _| matches!(name, Name::Global(_)));
                self.visited.retain(|name| matches!(name, Name::Global(_)));
                let is_covered = self.cover(value, element);
                (self.definitions, self.visited) = outer;
                is_covered
            }
            (ExprKind::LetRec(group, body), _) => {
                if group.iter().any(|(_, value)| self.is_needy(value)) {
                    self.definitions
                        .extend(group.iter().map(|(var, value)| (Name::Local(*var), value)));
                }
                self.cover(body, element)
            }
            (ExprKind::Let(bindings, body), _) => {
                for binding in bindings {
                    if self.is_needy(&binding.value) {
                        self.definitions
                            .insert(Name::Local(binding.var), &binding.value);
                    }
                }
                self.cover(body, element)
            }
            _ => {
                let mut is_covered = true;
                expr.for_each_child(|child| is_covered = is_covered && self.cover(child, element));
                is_covered
            }
        }
    }
}

fn name(expr: &Expr) -> Option<Name> {
    match expr.kind {
        ExprKind::Global(id) => Some(Name::Global(id)),
        ExprKind::Var(var) => Some(Name::Local(var)),
        _ => None,
    }
}
