//! Decision trees, after Maranget's "Compiling pattern matching to good decision trees" (2008).
//!
//! Each step tests the leftmost open pattern of the first clause that may still match. That is
//! Haskell's own order, so nothing is evaluated that Haskell would leave alone.
//!
//! ```text
//! f []      _  = 0         case a of []    -> clause 0
//! f _       [] = 1                   _ : _ -> case b of []    -> clause 1
//! f (x : _) _  = x                                      _ : _ -> clause 2, with x
//! ```

use crate::ir::Literal;
use crate::typed::{self, ConRef, Expr, Pattern, PatternKind, Program, Type};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

index_vec::define_index_type! {
    /// A scrutinee, or a part of one. The scrutinees come first.
    pub struct Place = u32;
}

/// The patterns of a clause, and whether its guards may all fail.
pub struct Clause<'t> {
    pub patterns: Vec<&'t Pattern>,
    pub falls_through: bool,
}

/// A variable or a lazy pattern, with the value that it stands for.
pub type Bound<'t> = (&'t Pattern, Place);

pub enum Node<'t> {
    Fail,
    /// `otherwise` is what follows if the guards fail.
    Leaf {
        clause: usize,
        bound: Vec<Bound<'t>>,
        otherwise: Option<Box<Node<'t>>>,
    },
    /// There is a default unless the branches cover the type.
    Switch {
        place: Place,
        branches: Vec<Branch<'t>>,
        default: Option<Box<Node<'t>>>,
    },
    /// Compares with a literal by `==`.
    Equal {
        place: Place,
        literal: &'t typed::Literal,
        pattern: &'t Pattern,
        yes: Box<Node<'t>>,
        no: Box<Node<'t>>,
    },
    Force {
        place: Place,
        then: Box<Node<'t>>,
    },
    /// Applies a view's function, which may mention what is bound so far.
    View {
        place: Place,
        function: &'t Expr,
        bound: Vec<Bound<'t>>,
        result: Place,
        then: Box<Node<'t>>,
    },
}

pub struct Branch<'t> {
    pub key: Key,
    pub fields: Vec<Place>,
    pub node: Node<'t>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Constructor(ConRef),
    Tuple,
    Literal(Literal),
}

/// Why no tree was made.
pub enum Obstacle {
    TooLarge,
    /// The guards of this clause would be needed in two places, with different code after them.
    SharedGuards(usize),
}

/// Gives the value of a literal pattern if its type allows a switch.
pub type Classify<'c> = &'c dyn Fn(&typed::Literal, &Type) -> Option<Literal>;

pub struct Builder<'c> {
    program: &'c Program,
    classify: Classify<'c>,
    may_share_guards: bool,
    falls_through: Vec<bool>,
    scrutinees: usize,
    places: usize,
    nodes_left: usize,
    /// How many leaves name each clause.
    pub leaves: Vec<usize>,
}

#[derive(Clone)]
struct Row<'t> {
    clause: usize,
    /// The patterns still to be matched, the next one last.
    open: Vec<(Place, &'t Pattern)>,
    bound: Vec<Bound<'t>>,
}

/// A tree may be this much larger than the patterns that it stands for.
const NODES_PER_PATTERN: usize = 6;
const SPARE_NODES: usize = 64;

impl<'c> Builder<'c> {
    /// For a tree that becomes code.
    pub fn for_code(program: &'c Program, classify: Classify<'c>) -> Self {
        Builder {
            program,
            classify,
            may_share_guards: false,
            falls_through: Vec::new(),
            scrutinees: 0,
            places: 0,
            nodes_left: SPARE_NODES,
            leaves: Vec::new(),
        }
    }

    /// For a tree that is only read.
    pub fn for_checking(program: &'c Program, classify: Classify<'c>) -> Self {
        Builder {
            may_share_guards: true,
            nodes_left: SPARE_NODES * SPARE_NODES,
            ..Builder::for_code(program, classify)
        }
    }

    /// One clause always has a tree.
    pub fn build<'t>(&mut self, clauses: &[Clause<'t>]) -> Result<Node<'t>, Obstacle> {
        self.scrutinees = clauses.first().map_or(0, |clause| clause.patterns.len());
        self.places = self.scrutinees;
        self.leaves = vec![0; clauses.len()];
        self.falls_through = clauses.iter().map(|clause| clause.falls_through).collect();
        let patterns = clauses.iter().flat_map(|clause| &clause.patterns);
        let size: usize = patterns.map(|pattern| size(pattern)).sum();
        self.nodes_left += NODES_PER_PATTERN * (size + clauses.len());
        let rows = clauses.iter().enumerate().rev().map(|(clause, written)| {
            let mut row = Row {
                clause,
                open: Vec::new(),
                bound: Vec::new(),
            };
            self.insert(
                &mut row,
                0,
                (0..).map(Place::new).zip(written.patterns.iter().copied()),
            );
            row
        });
        let rows = rows.collect();
        self.node(rows)
    }

    /// Adds patterns to a row, at this index of its open ones.
    fn insert<'t>(
        &self,
        row: &mut Row<'t>,
        at: usize,
        patterns: impl Iterator<Item = (Place, &'t Pattern)>,
    ) {
        let open = patterns.filter_map(|(place, pattern)| {
            Some((place, self.strip(pattern, place, &mut row.bound)?))
        });
        let open: Vec<_> = open.collect();
        row.open.splice(at..at, open.into_iter().rev());
    }

    /// Notes the variables around a pattern, and gives what is left to do.
    fn strip<'t>(
        &self,
        pattern: &'t Pattern,
        place: Place,
        bound: &mut Vec<Bound<'t>>,
    ) -> Option<&'t Pattern> {
        match &pattern.kind {
            PatternKind::Wildcard => None,
            PatternKind::Bind(_, inner) => {
                bound.push((pattern, place));
                self.strip(inner, place, bound)
            }
            PatternKind::Lazy(_) => {
                bound.push((pattern, place));
                None
            }
            // Fields are evaluated already.
            PatternKind::Bang(inner) => self
                .strip(inner, place, bound)
                .or((place.index() < self.scrutinees).then_some(pattern)),
            _ => Some(pattern),
        }
    }

    /// The first row is last.
    fn node<'t>(&mut self, mut rows: Vec<Row<'t>>) -> Result<Node<'t>, Obstacle> {
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Obstacle::TooLarge)?;
        let Some(first) = rows.last_mut() else {
            return Ok(Node::Fail);
        };
        let Some(&(place, pattern)) = first.open.last() else {
            let (clause, bound) = (first.clause, std::mem::take(&mut first.bound));
            rows.pop();
            return self.leaf(clause, bound, rows);
        };
        if self.key(pattern).is_some() {
            return self.switch(place, rows);
        }
        match &pattern.kind {
            PatternKind::Literal(literal) => {
                let (yes, no) = compared(rows, place, literal);
                let (yes, no) = (Box::new(self.node(yes)?), Box::new(self.node(no)?));
                Ok(Node::Equal {
                    place,
                    literal,
                    pattern,
                    yes,
                    no,
                })
            }
            PatternKind::View(function, inner) => {
                let (result, bound) = (self.fresh_place(), first.bound.clone());
                first.open.pop();
                self.insert(first, first.open.len(), std::iter::once((result, &**inner)));
                let then = Box::new(self.node(rows)?);
                Ok(Node::View {
                    place,
                    function,
                    bound,
                    result,
                    then,
                })
            }
            _ => {
                first.open.pop();
                Ok(Node::Force {
                    place,
                    then: Box::new(self.node(rows)?),
                })
            }
        }
    }

    fn leaf<'t>(
        &mut self,
        clause: usize,
        bound: Vec<Bound<'t>>,
        rest: Vec<Row<'t>>,
    ) -> Result<Node<'t>, Obstacle> {
        self.leaves[clause] += 1;
        if !self.falls_through[clause] {
            return Ok(Node::Leaf {
                clause,
                bound,
                otherwise: None,
            });
        }
        if self.leaves[clause] > 1 && clause + 1 < self.leaves.len() && !self.may_share_guards {
            return Err(Obstacle::SharedGuards(clause));
        }
        let otherwise = Some(Box::new(self.node(rest)?));
        Ok(Node::Leaf {
            clause,
            bound,
            otherwise,
        })
    }

    fn switch<'t>(&mut self, place: Place, rows: Vec<Row<'t>>) -> Result<Node<'t>, Obstacle> {
        let mut groups: IndexMap<Key, (Vec<Place>, Vec<Row>), FxBuildHasher> = IndexMap::default();
        let mut others: Vec<Row> = Vec::new();
        for mut row in rows.into_iter().rev() {
            let test = row.open.iter().position(|&(tested, _)| tested == place);
            let Some((at, (key, parts))) =
                test.and_then(|at| Some((at, self.key(row.open[at].1)?)))
            else {
                groups
                    .values_mut()
                    .for_each(|(_, group)| self.add(group, row.clone()));
                self.add(&mut others, row);
                continue;
            };
            let (fields, group) = groups.entry(key).or_insert_with(|| {
                (
                    parts.iter().map(|_| self.fresh_place()).collect(),
                    others.clone(),
                )
            });
            row.open.remove(at);
            self.insert(&mut row, at, fields.iter().copied().zip(parts));
            self.add(group, row);
        }
        let is_complete = match groups.keys().next() {
            Some(Key::Constructor(con)) => {
                groups.len() == self.program.types[con.data].constructors.len()
            }
            key => key == Some(&Key::Tuple),
        };
        let mut branches = Vec::new();
        for (key, (fields, mut group)) in groups {
            group.reverse();
            branches.push(Branch {
                key,
                fields,
                node: self.node(group)?,
            });
        }
        others.reverse();
        let default = if is_complete {
            None
        } else {
            Some(Box::new(self.node(others)?))
        };
        Ok(Node::Switch {
            place,
            branches,
            default,
        })
    }

    /// Adds a row after others, unless one of them always matches.
    fn add<'t>(&self, rows: &mut Vec<Row<'t>>, row: Row<'t>) {
        if rows
            .last()
            .is_none_or(|last| !last.open.is_empty() || self.falls_through[last.clause])
        {
            rows.push(row);
        }
    }

    fn key<'t>(&self, pattern: &'t Pattern) -> Option<(Key, &'t [Pattern])> {
        match &pattern.kind {
            PatternKind::Constructor(con, fields) => Some((Key::Constructor(*con), fields)),
            PatternKind::Tuple(components) => Some((Key::Tuple, components)),
            PatternKind::Literal(typed::Literal::String(text)) if text.is_empty() => {
                Some((Key::Constructor(ConRef::NIL), &[]))
            }
            PatternKind::Literal(literal) => {
                Some((Key::Literal((self.classify)(literal, &pattern.ty)?), &[]))
            }
            _ => None,
        }
    }

    fn fresh_place(&mut self) -> Place {
        self.places += 1;
        Place::new(self.places - 1)
    }
}

/// The rows that are left if `place` equals `literal`, and those that are left if it does not.
fn compared<'t>(
    mut rows: Vec<Row<'t>>,
    place: Place,
    literal: &typed::Literal,
) -> (Vec<Row<'t>>, Vec<Row<'t>>) {
    let (mut yes, mut equal) = (Vec::new(), FxHashSet::default());
    for row in &rows {
        let test = row.open.iter().position(|&(tested, _)| tested == place);
        match test.map(|at| (at, &row.open[at].1.kind)) {
            Some((at, PatternKind::Literal(other))) if other == literal => {
                let mut row = row.clone();
                row.open.remove(at);
                equal.insert(row.clause);
                yes.push(row);
            }
            // Two numbers that are written differently may be equal, but two strings are not.
            Some((_, PatternKind::Literal(typed::Literal::String(_)))) => {}
            _ => yes.push(row.clone()),
        }
    }
    rows.retain(|row| !equal.contains(&row.clause));
    (yes, rows)
}

fn size(pattern: &Pattern) -> usize {
    1 + parts(pattern).iter().map(size).sum::<usize>()
}

/// The patterns directly inside a pattern.
pub fn parts(pattern: &Pattern) -> &[Pattern] {
    match &pattern.kind {
        PatternKind::Wildcard | PatternKind::Literal(_) => &[],
        PatternKind::Constructor(_, parts) | PatternKind::Tuple(parts) => parts,
        PatternKind::Bind(_, inner)
        | PatternKind::Bang(inner)
        | PatternKind::Lazy(inner)
        | PatternKind::View(_, inner) => std::slice::from_ref(inner),
    }
}
