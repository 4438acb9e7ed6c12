//! Pattern matching. One decision tree both becomes code and shows the cases that are missing.

mod emit;
mod guards;
mod missing;
mod tree;

pub(crate) use missing::missing_cases;

use super::expr::{Body, Lowering};
use crate::core_ir::{Expr, Type};
use crate::ir::{Span, Var};
use crate::typed::{self, LocalId, Match, MatchKind, Pattern, PatternKind};
use guards::falls_through;
use tree::Clause;

impl<'t> Body<'_, 't> {
    pub(super) fn lambda(&mut self, matching: &'t Match, whole: &typed::Expr) -> Lowering {
        let ty = self.ty(&whole.ty, whole.span)?;
        let arity = matching
            .clauses
            .first()
            .map_or(1, |clause| clause.patterns.len());
        let params = ty.params().take(arity);
        let params: Vec<Var> = params
            .map(|ty| self.names.fresh(None, ty.clone()))
            .collect();
        let result = ty.after(arity).expect("a lambda has a function's type");
        let body = self.clauses(
            &params,
            &clauses(matching),
            matching,
            result.clone(),
            whole.span,
        )?;
        Ok(Expr {
            span: whole.span,
            ..self.names.lambda(params, body)
        })
    }

    pub(super) fn case(
        &mut self,
        scrutinees: &'t [typed::Expr],
        matching: &'t Match,
        whole: &typed::Expr,
    ) -> Lowering {
        let (scrutinees, clauses) =
            without_tuple(scrutinees, matching).unwrap_or_else(|| (scrutinees, clauses(matching)));
        let mut bindings = Vec::new();
        let values = self.exprs(scrutinees)?.into_iter();
        let vars: Vec<Var> = values
            .map(|value| self.named(value, &mut bindings))
            .collect();
        let ty = self.ty(&whole.ty, whole.span)?;
        let body = self.clauses(&vars, &clauses, matching, ty, whole.span)?;
        Ok(Expr::let_in(bindings, body))
    }

    fn clauses(
        &mut self,
        scrutinees: &[Var],
        clauses: &[Clause<'t>],
        matching: &'t Match,
        ty: Type,
        span: Span,
    ) -> Lowering {
        let message = match &matching.kind {
            MatchKind::Function(name) => format!("Non-exhaustive patterns in function {name}"),
            MatchKind::Lambda => "Non-exhaustive patterns in lambda".to_owned(),
            MatchKind::Case => "Non-exhaustive patterns in case".to_owned(),
            MatchKind::Generated(message) => message.to_string(),
        };
        let failure = self.failure(&message, ty, span);
        if let ([], &[scrutinee]) = (clauses, scrutinees) {
            return Ok(self.after(self.names.var(scrutinee, span), failure));
        }
        self.match_clauses(
            scrutinees,
            clauses,
            0,
            &failure,
            &mut |this, index, fallback| this.right_side(&matching.clauses[index].rhs, fallback),
        )
    }

    /// Matches one pattern. `fallback` binds nothing, and may be copied.
    pub(super) fn match_one(
        &mut self,
        pattern: &'t Pattern,
        value: Expr,
        fallback: &Expr,
        mut matched: impl FnMut(&mut Self) -> Lowering,
    ) -> Lowering {
        let mut bindings = Vec::new();
        let scrutinee = self.named(value, &mut bindings);
        let clause = Clause {
            patterns: vec![pattern],
            falls_through: false,
        };
        let body =
            self.match_clauses(&[scrutinee], &[clause], 0, fallback, &mut |this, _, _| {
                matched(this)
            })?;
        Ok(Expr::let_in(bindings, body))
    }
}

fn clauses(matching: &Match) -> Vec<Clause<'_>> {
    let clauses = matching.clauses.iter().map(|clause| Clause {
        patterns: clause.patterns.iter().collect(),
        falls_through: falls_through(&clause.rhs),
    });
    clauses.collect()
}

/// Matches `case (a, b) of` on `a` and `b` themselves, unless a clause names the pair.
fn without_tuple<'t>(
    scrutinees: &'t [typed::Expr],
    matching: &'t Match,
) -> Option<(&'t [typed::Expr], Vec<Clause<'t>>)> {
    let [
        typed::Expr {
            kind: typed::ExprKind::Tuple(components),
            ..
        },
    ] = scrutinees
    else {
        return None;
    };
    let mut clauses = clauses(matching);
    for clause in &mut clauses {
        let mut pattern = clause.patterns[0];
        while let PatternKind::Bang(inner) = &pattern.kind {
            pattern = inner;
        }
        clause.patterns = match &pattern.kind {
            PatternKind::Tuple(parts) => parts.iter().collect(),
            PatternKind::Wildcard => vec![pattern; components.len()],
            _ => return None,
        };
    }
    Some((components, clauses))
}

/// The variables of a pattern, from left to right.
pub(super) fn variables(pattern: &Pattern) -> Vec<LocalId> {
    let own = match pattern.kind {
        PatternKind::Bind(local, _) => Some(local),
        _ => None,
    };
    own.into_iter()
        .chain(tree::parts(pattern).iter().flat_map(variables))
        .collect()
}
