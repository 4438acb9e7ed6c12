//! Resolves and desugars the body of one top-level value.

mod bindings;
mod expr;
mod newtypes;
mod operators;
mod patterns;
mod records;

pub(super) use patterns::binders;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::error::{Error, Sort};
use super::scope::{Entity, Space};
use super::tree::{Annotation, Body, Expr, ExprKind, Pattern, PatternKind};
use super::types::Types;
use super::{Arrow, Declarations, Source};
use crate::ir::Span;
use crate::load::ModuleId;
use crate::syntax::ast::{self, Ident, Name, Qualifier, Text};
use crate::typed::{LocalId, Predicate, ValueId};

struct Resolver<'r> {
    declarations: &'r Declarations<'r>,
    module: ModuleId,
    types: Types<'r>,
    locals: IndexVec<LocalId, Local>,
    /// The innermost variable of each name.
    visible: FxHashMap<Text, LocalId>,
    /// Each name in scope, with the variable that it hides.
    shadowed: Vec<(Text, Option<LocalId>)>,
    /// The local variables mentioned so far, from which binding groups learn their dependencies.
    mentions: Vec<LocalId>,
    uses: Vec<ValueId>,
    arrows: FxHashMap<LocalId, Vec<Arrow>>,
    annotations: Vec<(Vec<Predicate>, Annotation)>,
    /// `fromString`, if string literals are overloaded.
    from_string: Option<ValueId>,
}

struct Local {
    name: Option<Text>,
    span: Span,
    fixity: ast::Fixity,
}

impl Declarations<'_> {
    pub(crate) fn body(&self, value: ValueId) -> Body {
        let declared = &self.values[value];
        let mut resolver = Resolver {
            declarations: self,
            module: declared.module,
            types: Types::within(self, declared.module, declared.signature.as_ref()),
            locals: IndexVec::new(),
            visible: FxHashMap::default(),
            shadowed: Vec::new(),
            mentions: Vec::new(),
            uses: Vec::new(),
            arrows: FxHashMap::default(),
            annotations: Vec::new(),
            from_string: self.string_conversion(value),
        };
        let mut expr = resolver.source(value);
        if declared.is_faulty {
            expr.kind = ExprKind::Invalid;
        }
        let restricted = match &declared.source {
            Source::Function(function, _) => resolver.is_restricted(function),
            _ => true,
        };
        Body {
            locals: resolver
                .locals
                .into_iter()
                .map(|local| local.name)
                .collect(),
            expr,
            uses: resolver.uses,
            arrows: resolver.arrows,
            annotations: resolver.annotations,
            restricted,
        }
    }

    /// A program that never imports `Data.String` has no other type that a literal could be.
    fn string_conversion(&self, value: ValueId) -> Option<ValueId> {
        let module = &self.modules.modules[self.values[value].module];
        if !module.ast.has_extension("OverloadedStrings") || self.is_derived(value) {
            return None;
        }
        let scope = self
            .scopes
            .iter()
            .find(|scope| scope.name == "Data.String")?;
        match scope
            .exports
            .get(&(Space::Values, Text::from("fromString")))?
        {
            Entity::Value(conversion) => Some(*conversion),
            _ => None,
        }
    }
}

impl Resolver<'_> {
    fn source(&mut self, value: ValueId) -> Expr {
        let origin = &self.declarations.program.values[value].origin;
        let span = origin.span;
        match &self.declarations.values[value].source {
            Source::Nowhere => ExprKind::Invalid.at(span),
            Source::Function(function, None) => self.function(function),
            Source::Function(function, Some(scheme)) => {
                let signature = Box::new(self.signature(scheme));
                // The instance's variables reach into the signature even where they stop there.
                if !self.declarations.scopes_type_variables(self.module) {
                    self.types.leave(0);
                }
                ExprKind::Annotated(Box::new(self.function(function)), signature).at(span)
            }
            Source::Pattern(pattern, rhs) => self.variables_of(pattern, rhs),
            Source::Component {
                whole,
                index,
                count,
            } => self.component(*whole, *index, *count, span),
            Source::Selector(_, places) => self.selector(places, &origin.name, span),
            Source::Borrowed { instance, method } => self.borrowed_method(*instance, *method),
            Source::Defaulted { instance, default } => {
                let class_args = self.declarations.program.instances[*instance]
                    .head
                    .args
                    .clone();
                ExprKind::TypeApply(Box::new(self.global(*default, span)), class_args).at(span)
            }
            Source::Entry(main) => {
                let main = self.global(*main, span);
                let run = self.wired("runMain", span).apply(vec![main], span);
                Expr::lambda(vec![PatternKind::Wildcard.at(span)], run, span)
            }
        }
    }

    /// Matches a top-level pattern binding, and gives its variables as a tuple.
    fn variables_of(&mut self, pattern: &ast::Pattern, rhs: &ast::Rhs) -> Expr {
        let value = self.rhs_value("a pattern binding", rhs, pattern.span);
        let resolved = self.pattern(pattern, self.locals.next_idx());
        let names = binders(pattern).into_iter();
        let mut variables: Vec<_> = names
            .map(|name| self.variable(&name.clone().into()))
            .collect();
        let tuple = match variables.len() {
            1 => variables.remove(0),
            _ => ExprKind::Tuple(variables).at(pattern.span),
        };
        value.unpack(resolved, tuple)
    }

    fn component(&mut self, whole: ValueId, index: usize, count: usize, span: Span) -> Expr {
        let whole = self.global(whole, span);
        if count == 1 {
            return whole;
        }
        let (patterns, mut variables) = self.temporaries(count, span);
        whole.unpack(
            PatternKind::Tuple(patterns).at(span),
            variables.swap_remove(index),
        )
    }

    fn has_extension(&self, name: &str) -> bool {
        self.declarations.modules.modules[self.module]
            .ast
            .has_extension(name)
    }

    fn error(&self, span: Span, error: Error) {
        self.declarations.error(span, error);
    }

    /// Runs `resolve`, then forgets the variables and type variables that it brought into scope.
    fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, type_depth) = (self.shadowed.len(), self.types.depth());
        let result = resolve(self);
        for (name, hidden) in self.shadowed.drain(depth..).rev() {
            match hidden {
                Some(local) => self.visible.insert(name, local),
                None => self.visible.remove(&name),
            };
        }
        self.types.leave(type_depth);
        result
    }

    /// Brings a variable into scope. Those from `siblings` on are bound with it, and need other names.
    fn bind(&mut self, name: &Ident, siblings: LocalId) -> LocalId {
        let local = self.temporary(name.span);
        self.locals[local].name = Some(name.text.clone());
        let hidden = self.visible.insert(name.text.clone(), local);
        self.shadowed.push((name.text.clone(), hidden));
        if let Some(first) = hidden.filter(|&hidden| hidden >= siblings) {
            let first = self.locals[first].span;
            self.error(
                first,
                Error::Conflicting {
                    name: name.text.clone(),
                    again: name.span,
                },
            );
        }
        local
    }

    fn temporary(&mut self, span: Span) -> LocalId {
        self.locals.push(Local {
            name: None,
            span,
            fixity: ast::Fixity::default(),
        })
    }

    /// A pattern that binds a new variable, and a mention of it.
    fn temporary_pair(&mut self, span: Span) -> (Pattern, Expr) {
        let local = self.temporary(span);
        (
            Pattern::variable(local, span),
            ExprKind::Local(local).at(span),
        )
    }

    fn temporaries(&mut self, count: usize, span: Span) -> (Vec<Pattern>, Vec<Expr>) {
        (0..count).map(|_| self.temporary_pair(span)).unzip()
    }

    /// A variable or a constructor.
    fn variable(&mut self, name: &Name) -> Expr {
        if name.qualifier == Qualifier::None
            && let Some(&local) = self.visible.get(&name.text)
        {
            self.mentions.push(local);
            return ExprKind::Local(local).at(name.span);
        }
        if name.text == "_" {
            return ExprKind::Hole.at(name.span);
        }
        let sort = if name.is_constructor() {
            Sort::Constructor
        } else {
            Sort::Variable
        };
        let locals = || self.visible.keys().cloned().collect();
        match self
            .declarations
            .lookup_beside(self.module, sort, name, locals)
        {
            Some(Entity::Value(value)) => self.global(value, name.span),
            Some(Entity::Constructor(con)) => ExprKind::Constructor(con).at(name.span),
            _ => ExprKind::Invalid.at(name.span),
        }
    }

    fn global(&mut self, value: ValueId, span: Span) -> Expr {
        self.uses.push(value);
        ExprKind::Global(value).at(span)
    }

    fn wired(&mut self, name: &str, span: Span) -> Expr {
        self.variable(&Name::wired(name, span))
    }

    fn is_wired(&self, expr: &Expr, name: &str) -> bool {
        entity(expr).is_some_and(|entity| self.declarations.wired_value(name) == Some(entity))
    }
}

/// The top-level entity that an expression is no more than a mention of.
fn entity(expr: &Expr) -> Option<Entity> {
    match expr.kind {
        ExprKind::Global(value) => Some(Entity::Value(value)),
        ExprKind::Constructor(con) => Some(Entity::Constructor(con)),
        _ => None,
    }
}
