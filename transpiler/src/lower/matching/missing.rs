//! Warnings for the cases that the user's matches leave out.

use super::clauses;
use super::tree::{Branch, Builder, Key, Node, Place, parts};
use crate::diagnostic::Diagnostic;
use crate::ir::{Literal, Scalar, Span};
use crate::lower::literals::scalar_literal;
use crate::typed::{
    self, ConRef, Definitions, Expr, ExprKind, Group, Match, MatchKind, Pattern, PatternKind,
    Program, Qualifier, ValueKind,
};
use rustc_hash::FxHashMap;

const MAX_EXAMPLES: usize = 4;

/// Looks at all of the user's code, used or not. The Gibbon dialect has no such warning.
pub(crate) fn missing_cases(program: &Program, definitions: &dyn Definitions) -> Vec<Diagnostic> {
    let mut search = Search {
        program,
        warnings: Vec::new(),
    };
    for (id, value) in program.values.iter_enumerated() {
        if matches!(value.kind, ValueKind::Defined)
            && !value.origin.in_library
            && !value.eager
            && let Some(definition) = definitions.definition(id)
        {
            search.expr(&definition.body);
        }
    }
    search.warnings.sort_by_key(Diagnostic::span);
    search.warnings
}

struct Search<'p> {
    program: &'p Program,
    warnings: Vec<Diagnostic>,
}

impl Search<'_> {
    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Local(..)
            | ExprKind::Global(..)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_)
            | ExprKind::Fail(_) => {}
            ExprKind::Apply(callee, args) => {
                self.expr(callee);
                self.exprs(args);
            }
            ExprKind::Lambda(matching) => self.matching(matching, expr.span),
            ExprKind::Case(scrutinees, matching) => {
                self.exprs(scrutinees);
                self.matching(matching, expr.span);
            }
            ExprKind::If(parts) => self.exprs(&**parts),
            ExprKind::Let(groups, body) => {
                self.groups(groups);
                self.expr(body);
            }
            ExprKind::Tuple(items) | ExprKind::Parallel(items) | ExprKind::List(items) => {
                self.exprs(items)
            }
            ExprKind::Comprehension(element, qualifiers) => {
                self.qualifiers(qualifiers);
                self.expr(element);
            }
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) {
        exprs.iter().for_each(|expr| self.expr(expr));
    }

    fn groups(&mut self, groups: &[Group]) {
        let bindings = groups.iter().flat_map(|group| &group.bindings);
        bindings.for_each(|binding| self.expr(&binding.value));
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier]) {
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Condition(expr) | Qualifier::Bind(_, expr) => self.expr(expr),
                Qualifier::Let(groups) => self.groups(groups),
            }
        }
    }

    fn matching(&mut self, matching: &Match, span: Span) {
        self.warnings.extend(warning(self.program, matching, span));
        for clause in &matching.clauses {
            self.groups(&clause.rhs.groups);
            for alternative in &clause.rhs.alternatives {
                self.qualifiers(&alternative.guards);
                self.expr(&alternative.value);
            }
        }
    }
}

/// A match with views, or one too large to check, gets no warning.
fn warning(program: &Program, matching: &Match, span: Span) -> Option<Diagnostic> {
    let message = match &matching.kind {
        MatchKind::Function(name) => format!("`{name}` does not cover every case"),
        MatchKind::Case => "this `case` does not cover every value".to_owned(),
        MatchKind::Lambda | MatchKind::Generated(_) => return None,
    };
    let width = matching.clauses.first()?.patterns.len();
    if matching
        .clauses
        .iter()
        .flat_map(|clause| &clause.patterns)
        .any(has_view)
    {
        return None;
    }
    let classify = |literal: &typed::Literal, _: &typed::Type| scalar_literal(literal, Scalar::I64);
    let tree = Builder::for_checking(program, &classify)
        .build(&clauses(matching))
        .ok()?;
    let mut examples = Examples {
        program,
        width,
        known: FxHashMap::default(),
        found: Vec::new(),
    };
    examples.collect(&tree, false);
    let mut found = examples.found;
    if found.len() > MAX_EXAMPLES {
        found[MAX_EXAMPLES] = "and more".to_owned();
        found.truncate(MAX_EXAMPLES + 1);
    }
    let first_line = Span {
        end: span.start + 1,
        ..span
    };
    let warning =
        Diagnostic::warning(first_line, message).note(format!("not matched: {}", found.join(", ")));
    (!found.is_empty()).then_some(warning)
}

fn has_view(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::View(..)) || parts(pattern).iter().any(has_view)
}

/// Follows each path to a failure, and writes what is known on it as patterns.
struct Examples<'e> {
    program: &'e Program,
    width: usize,
    /// A field with no place is not looked at.
    known: FxHashMap<Place, (Key, &'e [Place])>,
    found: Vec<String>,
}

impl<'e> Examples<'e> {
    fn collect(&mut self, node: &'e Node, after_guards: bool) {
        if self.found.len() > MAX_EXAMPLES {
            return;
        }
        match node {
            Node::Fail => self.add(after_guards),
            Node::Leaf {
                otherwise: None, ..
            } => {}
            Node::Leaf {
                otherwise: Some(otherwise),
                ..
            } => self.collect(otherwise, true),
            Node::Force { then, .. } | Node::View { then, .. } => self.collect(then, after_guards),
            Node::Equal { yes, no, .. } => {
                self.collect(yes, after_guards);
                self.collect(no, after_guards);
            }
            Node::Switch {
                place,
                branches,
                default,
            } => {
                for branch in branches {
                    self.known.insert(*place, (branch.key, &branch.fields));
                    self.collect(&branch.node, after_guards);
                }
                self.known.remove(place);
                if let Some(default) = default {
                    self.default(*place, branches, default, after_guards);
                }
            }
        }
    }

    fn default(&mut self, place: Place, branches: &[Branch], node: &'e Node, after_guards: bool) {
        let Key::Constructor(ConRef { data, .. }) = branches[0].key else {
            return self.collect(node, after_guards);
        };
        let keys = (0..self.program.types[data].constructors.len())
            .map(|index| Key::Constructor(ConRef { data, index }));
        for key in keys.filter(|key| branches.iter().all(|branch| branch.key != *key)) {
            let before = self.found.len();
            self.known.insert(place, (key, &[]));
            self.collect(node, after_guards);
            self.known.remove(&place);
            if self.found.len() == before {
                return;
            }
        }
    }

    fn add(&mut self, after_guards: bool) {
        let patterns: Vec<_> = (0..self.width)
            .map(|index| self.show(Some(Place::new(index)), self.width > 1))
            .collect();
        let example = match (patterns.join(" "), after_guards) {
            (patterns, _) if patterns.is_empty() => "when no guard holds".to_owned(),
            (patterns, true) => format!("`{patterns}` when no guard holds"),
            (patterns, false) => format!("`{patterns}`"),
        };
        if !self.found.contains(&example) {
            self.found.push(example);
        }
    }

    fn show(&self, place: Option<Place>, is_nested: bool) -> String {
        let Some(&(key, places)) = place.and_then(|place| self.known.get(&place)) else {
            return "_".to_owned();
        };
        let field = |index: usize, is_nested| self.show(places.get(index).copied(), is_nested);
        let con = match key {
            Key::Constructor(con) => self.program.constructor(con),
            Key::Tuple => {
                let components: Vec<_> =
                    (0..places.len()).map(|index| field(index, false)).collect();
                return format!("({})", components.join(", "));
            }
            Key::Literal(Literal::Char(character)) => return format!("{character:?}"),
            Key::Literal(Literal::Int(_, number)) => return number.to_string(),
            Key::Literal(_) => return "_".to_owned(),
        };
        let text = match con.fields.len() {
            0 => return con.name.clone(),
            2 if con.name.starts_with(':') => {
                format!(
                    "{} {} {}",
                    field(0, true),
                    con.name,
                    field(1, key != Key::Constructor(ConRef::CONS))
                )
            }
            count => (0..count).fold(con.name.clone(), |text, index| {
                text + " " + &field(index, true)
            }),
        };
        if is_nested { format!("({text})") } else { text }
    }
}
