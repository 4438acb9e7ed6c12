//! Decision trees as Core. A clause that several leaves lead to is a join point.

use super::tree::{Bound, Branch, Builder, Clause, Key, Node, Obstacle, Place};
use crate::core_ir::{Expr, ExprKind, Join, Pattern, Type};
use crate::ir::{ConId, Label, Literal, Scalar, Var};
use crate::lower::bindings::Slot;
use crate::lower::expr::{Body, Lowering};
use crate::lower::literals::scalar_literal;
use crate::typed::{self, Head, PatternKind, Primitive};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Lowers the right side of the clause with this index, given what to do if its guards fail.
type RightSide<'r, B> = &'r mut dyn FnMut(&mut B, usize, &Expr) -> Lowering;

struct Emitter<'e, 'l, 't> {
    right_side: RightSide<'e, Body<'l, 't>>,
    /// The index that `right_side` knows the tree's first clause by.
    offset: usize,
    fallback: &'e Expr,
    scrutinees: usize,
    vars: FxHashMap<Place, Var>,
    leaves: Vec<usize>,
    shared: IndexMap<usize, Shared<'t>, FxBuildHasher>,
}

/// A join point, whose parameters are those of `bound` that are not scrutinees.
struct Shared<'t> {
    label: Label,
    bound: Vec<(Bound<'t>, Var)>,
}

impl<'l, 't> Body<'l, 't> {
    /// Where one tree would be too large, the later clauses get another, as the first one's fallback.
    pub(super) fn match_clauses(
        &mut self,
        scrutinees: &[Var],
        clauses: &[Clause<'t>],
        offset: usize,
        fallback: &Expr,
        right_side: RightSide<Self>,
    ) -> Lowering {
        let classify =
            |literal: &typed::Literal, ty: &typed::Type| self.switch_literal(literal, ty);
        let mut builder = Builder::for_code(self.lowerer.program, &classify);
        let split = match builder.build(clauses) {
            Err(Obstacle::TooLarge) => clauses.len() / 2,
            Err(Obstacle::SharedGuards(clause)) => clause + 1,
            Ok(tree) => {
                let emitter = Emitter {
                    right_side,
                    offset,
                    fallback,
                    scrutinees: scrutinees.len(),
                    vars: (0..)
                        .map(Place::new)
                        .zip(scrutinees.iter().copied())
                        .collect(),
                    leaves: builder.leaves,
                    shared: IndexMap::default(),
                };
                return emitter.tree(self, &tree);
            }
        };
        let (first, second) = clauses.split_at(split);
        let right_side = std::cell::RefCell::new(right_side);
        self.or_else(
            fallback,
            |this, next| {
                this.match_clauses(scrutinees, first, offset, next, *right_side.borrow_mut())
            },
            |this| {
                this.match_clauses(
                    scrutinees,
                    second,
                    offset + split,
                    fallback,
                    *right_side.borrow_mut(),
                )
            },
        )
    }

    fn switch_literal(&self, literal: &typed::Literal, ty: &typed::Type) -> Option<Literal> {
        let Head::Data(id) = self.close(ty).head else {
            return None;
        };
        match self.lowerer.program.types[id].primitive? {
            Primitive::Scalar(Scalar::F32 | Scalar::F64)
            | Primitive::Integer
            | Primitive::Vector => None,
            Primitive::Scalar(scalar) => scalar_literal(literal, scalar),
        }
    }

    /// Lowers `scope` with the variables of patterns standing for the values that they matched.
    fn with_bound(
        &mut self,
        bound: &[(&'t typed::Pattern, Var)],
        scope: impl FnOnce(&mut Self) -> Lowering,
    ) -> Lowering {
        let mut bindings = Vec::new();
        for &(pattern, var) in bound {
            match &pattern.kind {
                PatternKind::Bind(local, _) => {
                    self.slots.insert(*local, Slot::Var(var));
                    self.name_after(var, pattern);
                }
                PatternKind::Lazy(inner) => {
                    self.declare_variables(inner)?;
                    self.destructure(
                        inner,
                        self.names.var(var, pattern.span),
                        false,
                        &mut bindings,
                    )?;
                }
                _ => unreachable!("no other pattern binds"),
            }
        }
        Ok(Expr::let_in(bindings, scope(self)?))
    }

    /// A value is known by the first name that a pattern gives it.
    fn name_after(&mut self, var: Var, pattern: &typed::Pattern) {
        if let (PatternKind::Bind(local, _), name @ None) =
            (&pattern.kind, &mut self.names.locals[var].name)
        {
            name.clone_from(&self.definition.locals[*local].name);
        }
    }
}

impl<'l, 't> Emitter<'_, 'l, 't> {
    fn tree(mut self, body: &mut Body<'l, 't>, tree: &Node<'t>) -> Lowering {
        let mut scope = self.node(body, tree)?;
        for (clause, Shared { label, bound }) in std::mem::take(&mut self.shared) {
            let params = bound
                .iter()
                .filter(|((_, place), _)| !self.is_scrutinee(*place));
            let params = params.map(|(_, var)| *var).collect();
            let bound: Vec<_> = bound
                .iter()
                .map(|((pattern, _), var)| (*pattern, *var))
                .collect();
            let code = body.with_bound(&bound, |body| {
                (self.right_side)(body, self.offset + clause, self.fallback)
            })?;
            scope = Expr::join(Join {
                label,
                params,
                body: code,
                scope,
            });
        }
        Ok(scope)
    }

    fn node(&mut self, body: &mut Body<'l, 't>, node: &Node<'t>) -> Lowering {
        let span = self.fallback.span;
        match node {
            Node::Fail => Ok(body.go_to(self.fallback)),
            Node::Leaf { clause, bound, .. } if self.leaves[*clause] > 1 => {
                Ok(self.jump(body, *clause, bound))
            }
            Node::Leaf {
                clause,
                bound,
                otherwise,
            } => self.leaf(body, *clause, bound, otherwise.as_deref()),
            Node::Switch {
                place,
                branches,
                default,
            } => {
                let scrutinee = self.vars[place];
                let mut arms = Vec::new();
                for branch in branches {
                    arms.push((
                        self.pattern(body, scrutinee, branch),
                        self.node(body, &branch.node)?,
                    ));
                }
                if let Some(default) = default {
                    arms.push((Pattern::Default, self.node(body, default)?));
                }
                Ok(Expr::case(body.names.var(scrutinee, span), arms))
            }
            Node::Equal {
                place,
                literal,
                pattern,
                yes,
                no,
            } => {
                let value = body.names.var(self.vars[place], pattern.span);
                let operands = vec![value, body.literal(literal, &pattern.ty, pattern.span)?];
                let is_equal =
                    body.call_wired("==", &pattern.ty, operands, Type::BOOL, pattern.span)?;
                Ok(Expr::if_else(
                    is_equal,
                    self.node(body, yes)?,
                    self.node(body, no)?,
                ))
            }
            Node::Force { place, then } => {
                let then = self.node(body, then)?;
                Ok(body.after(body.names.var(self.vars[place], span), then))
            }
            Node::View {
                place,
                function,
                bound,
                result,
                then,
            } => {
                let viewed = body.names.var(self.vars[place], function.span);
                let view = body.with_bound(&self.values(bound), |body| {
                    Ok(body.expr(function)?.apply(vec![viewed]))
                })?;
                let mut bindings = Vec::new();
                self.vars.insert(*result, body.named(view, &mut bindings));
                Ok(Expr::let_in(bindings, self.node(body, then)?))
            }
        }
    }

    fn leaf(
        &mut self,
        body: &mut Body<'l, 't>,
        clause: usize,
        bound: &[Bound<'t>],
        otherwise: Option<&Node<'t>>,
    ) -> Lowering {
        let (bound, fallback, index) = (self.values(bound), self.fallback, self.offset + clause);
        let Some(otherwise) = otherwise.filter(|node| !matches!(node, Node::Fail)) else {
            return body.with_bound(&bound, |body| (self.right_side)(body, index, fallback));
        };
        let this = std::cell::RefCell::new(self);
        body.or_else(
            fallback,
            |body, next| {
                body.with_bound(&bound, |body| {
                    (this.borrow_mut().right_side)(body, index, next)
                })
            },
            |body| this.borrow_mut().node(body, otherwise),
        )
    }

    fn jump(&mut self, body: &mut Body<'l, 't>, clause: usize, bound: &[Bound<'t>]) -> Expr {
        let (span, scrutinees, vars) = (self.fallback.span, self.scrutinees, &self.vars);
        let shared = self.shared.entry(clause).or_insert_with(|| {
            let mut param = |&(pattern, place): &Bound<'t>| {
                let var = vars[&place];
                let ty = body.names.locals[var].ty.clone();
                (
                    (pattern, place),
                    if place.index() < scrutinees {
                        var
                    } else {
                        body.names.fresh(None, ty)
                    },
                )
            };
            let bound = bound.iter().map(&mut param).collect();
            Shared {
                label: body.names.fresh_label(),
                bound,
            }
        });
        // Each leaf may have met the patterns in another order.
        let params = shared
            .bound
            .iter()
            .filter(|((_, place), _)| place.index() >= scrutinees);
        let matched = params.filter_map(|((param, _), _)| {
            bound
                .iter()
                .find(|(pattern, _)| std::ptr::eq(*pattern, *param))
        });
        let args = matched.map(|(pattern, place)| {
            body.name_after(vars[place], pattern);
            body.names.var(vars[place], span)
        });
        Expr::new(
            ExprKind::Jump(shared.label, args.collect()),
            self.fallback.ty.clone(),
            span,
        )
    }

    fn pattern(&mut self, body: &mut Body, scrutinee: Var, branch: &Branch) -> Pattern {
        let pattern = match (branch.key, &body.names.locals[scrutinee].ty) {
            (Key::Literal(literal), _) => Pattern::Literal(literal),
            (Key::Tuple, _) => Pattern::Tuple(body.names.components(scrutinee)),
            (Key::Constructor(con), &Type::Data(data)) => {
                let fields = body.lowerer.types.data[data].constructors[con.index]
                    .fields
                    .iter();
                let vars = fields.map(|field| body.names.fresh(None, field.ty.clone()));
                Pattern::Constructor(
                    ConId {
                        data,
                        index: con.index,
                    },
                    vars.collect(),
                )
            }
            (Key::Constructor(con), _) => Pattern::Literal(Literal::Bool(con.index == 1)),
        };
        self.vars.extend(
            branch
                .fields
                .iter()
                .copied()
                .zip(pattern.vars().iter().copied()),
        );
        pattern
    }

    fn values(&self, bound: &[Bound<'t>]) -> Vec<(&'t typed::Pattern, Var)> {
        bound
            .iter()
            .map(|(pattern, place)| (*pattern, self.vars[place]))
            .collect()
    }

    fn is_scrutinee(&self, place: Place) -> bool {
        place.index() < self.scrutinees
    }
}
