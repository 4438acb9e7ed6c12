//! Finds a way to each inline field that a function uses.
//!
//! The first field starts after the head. A later one starts at the end of the one before, which is
//! known once that has been read to its end: matched down to a leaf, or passed to a function that
//! traverses it. Failing that the field is skipped, which its constructor must then provide for.
//!
//! Every end that can be known is named here; [`super::ends`] drops those that nothing needs.

use crate::backend::layout::{FieldId, Layouts, Link, Slot};
use crate::backend::local::{
    Arm, Atom, Block, Control, Function, Loc, Pattern, Read, Role, Sort, Statement, Tail,
};
use crate::ir::{ConId, FnId, Label, Span, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// For each function, the positions of the parameters that it is taken to read to their ends.
pub type Traversers = IndexVec<FnId, Vec<usize>>;

/// What reading a function with given traversers and layouts came to.
#[derive(Default)]
pub struct Findings {
    /// Parameters that some path does not read to their ends, with the last fields that it left unread.
    pub unread: Vec<(usize, Vec<(FieldId, Span)>)>,
    pub passed_over: Vec<PassedOver>,
    /// A scan loses its place on some path.
    pub breaks_scan: bool,
}

pub struct PassedOver {
    pub field: FieldId,
    /// The field that was wanted after it.
    pub next: FieldId,
    pub link: Link,
    pub span: Span,
}

pub fn reach(
    layouts: &Layouts,
    traversers: &Traversers,
    id: FnId,
    original: &Function,
) -> (Function, Findings) {
    let mut function = original.clone();
    let mut body = function.take_body();
    function.traversed = traversers[id].clone();
    let (nodes, fields, merges, findings) = Default::default();
    let mut reader = Reader {
        layouts,
        traversers,
        function,
        nodes,
        fields,
        merges,
        locations: 0,
        span: None,
        findings,
    };
    for param in reader.function.params.clone() {
        reader.locate(param);
    }
    reader.block(&mut body, Known::default(), false);
    (
        Function {
            body,
            ..reader.function
        },
        reader.findings,
    )
}

/// A packed value that an arm has matched.
struct Node {
    con: ConId,
    ends_at: Option<Loc>,
    /// The inline fields, by position in the constructor and as the pattern named them.
    fields: Vec<(usize, Var)>,
    span: Span,
}

/// What is in scope on one path.
#[derive(Clone, Default)]
struct Known {
    ends: BTreeMap<Loc, Var>,
    /// By the pattern's name for it, each field that has been reached.
    reached: FxHashMap<Var, Reached>,
    nodes: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Reached {
    field: Var,
    /// Unless it is the last: the fields from it on, and what its end opens.
    cursors: Option<(Var, Var)>,
}

struct Reader<'a> {
    layouts: &'a Layouts,
    traversers: &'a Traversers,
    function: Function,
    nodes: Vec<Node>,
    /// The node and rank of each inline field.
    fields: FxHashMap<Var, (usize, usize)>,
    /// The ends known at each exit so far of a join point, or of the innermost branch.
    merges: FxHashMap<Option<Label>, Vec<BTreeMap<Loc, Var>>>,
    locations: usize,
    /// The latest source on this path since its last match, which a skip is blamed on.
    span: Option<Span>,
    findings: Findings,
}

impl Reader<'_> {
    fn locate(&mut self, var: Var) {
        if self.layouts.packed_var(&self.function, var).is_some() {
            self.function.ends_at.insert(var, Loc::new(self.locations));
            self.locations += 1;
        }
    }

    fn location(&self, var: Var) -> Option<Loc> {
        self.function.ends_at.get(&var).copied()
    }

    /// A new end witness, which becomes the known one if `loc` has none.
    fn end(&mut self, loc: Option<Loc>, known: &mut Known) -> Var {
        let end = self.function.fresh(Some("end".to_owned()), Sort::End);
        if let Some(loc) = loc {
            self.function.ends_at.insert(end, loc);
            known.ends.entry(loc).or_insert(end);
        }
        end
    }

    fn block(&mut self, block: &mut Block, mut known: Known, in_branch: bool) {
        let mut out = std::mem::take(&mut block.statements);
        self.statements(&mut out, &mut known);
        match &mut block.tail {
            Tail::Descend { rest, state } => {
                self.atoms(state, &mut known, &mut out);
                *rest = self.descend(*rest, &mut known, &mut out);
            }
            tail => tail.operands_mut(&mut |var| *var = self.value(*var, &mut known, &mut out)),
        }
        match &mut block.tail {
            Tail::Return(_) if in_branch => self.merges.entry(None).or_default().push(known.ends),
            Tail::Jump(label, _) => self
                .merges
                .entry(Some(*label))
                .or_default()
                .push(known.ends),
            Tail::Return(values) => self.leave(values, &mut known),
            Tail::Continue(args) => {
                for position in self.function.traversed.clone() {
                    if args[position].var().and_then(|arg| self.location(arg))
                        != self.location(self.function.params[position])
                    {
                        self.findings.unread.push((position, Vec::new()));
                    }
                }
            }
            Tail::Case {
                scrutinee,
                arms,
                span,
            } => {
                for arm in arms {
                    self.arm(arm, *scrutinee, *span, known.clone(), in_branch);
                }
            }
            Tail::Join(join) => {
                self.catch_up(&mut known, &mut out);
                let older = self.locations;
                self.block(&mut join.scope, known.clone(), in_branch);
                let exits = self.merges.remove(&Some(join.label)).unwrap_or_default();
                let label = join.label;
                let ends = self.merge(
                    &mut join.scope,
                    exits,
                    older,
                    &mut known,
                    |tail| match tail {
                        Tail::Jump(target, args) if *target == label => Some(args),
                        _ => None,
                    },
                );
                join.params.extend(ends);
                self.block(&mut join.body, known, in_branch);
            }
            Tail::Descend { .. } | Tail::Fail(_) => {}
        }
        block.statements = out;
    }

    fn statements(&mut self, statements: &mut Vec<Statement>, known: &mut Known) {
        for mut statement in std::mem::take(statements) {
            self.span = statement.span().or(self.span);
            self.reach_operands(&mut statement, known, statements);
            match &mut statement {
                Statement::Call(call) => {
                    let locations: Vec<_> = self.traversers[call.function]
                        .iter()
                        .map(|&at| self.location(call.args[at].var()?))
                        .collect();
                    call.ends = locations
                        .into_iter()
                        .map(|loc| self.end(loc, known))
                        .collect();
                }
                Statement::Branch { results, body, .. } => {
                    self.catch_up(known, statements);
                    let (older, outer) = (self.locations, self.merges.remove(&None));
                    self.block(body, known.clone(), true);
                    let exits = self.merges.remove(&None).unwrap_or_default();
                    self.merges.extend(outer.map(|outer| (None, outer)));
                    results.extend(self.merge(body, exits, older, known, |tail| match tail {
                        Tail::Return(values) => Some(values),
                        _ => None,
                    }));
                }
                Statement::Within { body, .. } => self.statements(body, known),
                Statement::Fork { first, second, .. } => {
                    for task in [first, second] {
                        self.statements(task, &mut known.clone());
                    }
                }
                _ => {}
            }
            statements.push(statement);
        }
    }

    /// The tasks of a fork start together, so all that they read is reached before it. So is the
    /// first thing that a frame reads, which keeps cursors out of closures where it can.
    fn reach_operands(
        &mut self,
        statement: &mut Statement,
        known: &mut Known,
        out: &mut Vec<Statement>,
    ) {
        statement.operands_mut(&mut |var| *var = self.value(*var, known, out));
        match statement {
            Statement::Fork { .. } => {
                statement.each_use(&mut |var| _ = self.value(var, known, out))
            }
            Statement::Within { .. } => self.catch_up(known, out),
            _ => {}
        }
    }

    fn atoms(&mut self, atoms: &mut [Atom], known: &mut Known, out: &mut Vec<Statement>) {
        for atom in atoms {
            if let Atom::Var(var) = atom {
                *var = self.value(*var, known, out);
            }
        }
    }

    /// Passes on the ends of older locations that every exit knows, and gives their new witnesses.
    fn merge(
        &mut self,
        block: &mut Block,
        exits: Vec<BTreeMap<Loc, Var>>,
        older: usize,
        known: &mut Known,
        values_of: impl Fn(&mut Tail) -> Option<&mut Vec<Atom>>,
    ) -> Vec<Var> {
        let is_common = |loc: &&Loc| {
            loc.index() < older
                && !known.ends.contains_key(loc)
                && exits.iter().all(|ends| ends.contains_key(loc))
        };
        let common: Vec<Loc> = exits
            .iter()
            .take(1)
            .flat_map(BTreeMap::keys)
            .filter(is_common)
            .copied()
            .collect();
        let mut exits = exits.into_iter();
        block.exits_mut(&mut |exit| {
            if let Some(values) = values_of(&mut exit.tail)
                && let Some(ends) = exits.next()
            {
                values.extend(common.iter().map(|loc| Atom::Var(ends[loc])));
            }
        });
        common
            .into_iter()
            .map(|loc| self.end(Some(loc), known))
            .collect()
    }

    /// Adds the ends that the function gives back.
    fn leave(&mut self, values: &mut Vec<Atom>, known: &mut Known) {
        let scanned = self.scanned();
        let positions = self.function.traversed.clone().into_iter();
        for position in scanned
            .into_iter()
            .chain(positions.filter(|_| scanned.is_none()))
        {
            let loc = self.location(self.function.params[position]);
            let end = loc
                .and_then(|loc| known.ends.get(&loc).copied())
                .unwrap_or_else(|| {
                    let nodes = known
                        .nodes
                        .iter()
                        .map(|&node| &self.nodes[node])
                        .filter(|node| node.ends_at == loc);
                    let last_fields = nodes
                        .filter_map(|node| Some(((node.con, node.fields.last()?.0), node.span)));
                    self.findings.unread.push((position, last_fields.collect()));
                    self.findings.breaks_scan |= scanned.is_some();
                    self.end(None, known)
                });
            values.push(Atom::Var(end));
        }
    }

    fn scanned(&self) -> Option<usize> {
        let Control::Scan { node, .. } = self.function.control else {
            return None;
        };
        self.function.params.iter().position(|&param| param == node)
    }

    /// The cursor at a node's fields from `field` on.
    fn descend(&mut self, field: Var, known: &mut Known, out: &mut Vec<Statement>) -> Var {
        let scanned = self
            .scanned()
            .and_then(|position| self.location(self.function.params[position]));
        let Some(&(node, _)) = self.fields.get(&field) else {
            self.findings.breaks_scan = true;
            return field;
        };
        self.findings.breaks_scan |= self.nodes[node].ends_at != scanned;
        let last = self.value(field, known, out);
        known.reached[&field]
            .cursors
            .map_or(last, |(fields, _)| fields)
    }

    fn arm(
        &mut self,
        arm: &mut Arm,
        scrutinee: Var,
        span: Span,
        mut known: Known,
        in_branch: bool,
    ) {
        let mut opening = Vec::new();
        self.span = None;
        if let Pattern::Constructor(con, vars) = &arm.pattern
            && self.layouts.is_packed(con.data)
        {
            let (con, ends_at, node) = (*con, self.location(scrutinee), self.nodes.len());
            let fields: Vec<(usize, Var)> = self
                .layouts
                .inline(con)
                .into_iter()
                .map(|field| (field, vars[field]))
                .collect();
            self.fields.extend(
                fields
                    .iter()
                    .enumerate()
                    .map(|(rank, &(_, var))| (var, (node, rank))),
            );
            let is_leaf = fields.is_empty();
            self.nodes.push(Node {
                con,
                ends_at,
                fields,
                span,
            });
            known.nodes.push(node);
            let rest = if is_leaf {
                self.end(ends_at, &mut known)
            } else {
                self.open(node, 0, &mut known, &mut opening)
            };
            arm.pattern = Pattern::Node {
                con,
                head: self.layouts.head(con, vars),
                rest: Some(rest),
            };
        }
        self.block(&mut arm.body, known, in_branch);
        arm.body.statements.splice(..0, opening);
    }

    /// Names a node's fields from this rank on. `after` gets what must follow the binding of that name.
    fn open(
        &mut self,
        node: usize,
        rank: usize,
        known: &mut Known,
        after: &mut Vec<Statement>,
    ) -> Var {
        let (name, is_last) = (
            self.nodes[node].fields[rank].1,
            rank + 1 == self.nodes[node].fields.len(),
        );
        let field = self.function.fresh_like(name);
        if is_last {
            self.function
                .ends_at
                .extend(self.nodes[node].ends_at.map(|loc| (field, loc)));
            known.reached.insert(
                name,
                Reached {
                    field,
                    cursors: None,
                },
            );
            return field;
        }
        let [fields, later] = ["fields", "unread"]
            .map(|name| self.function.fresh(Some(name.to_owned()), Sort::Cursor));
        self.locate(field);
        after.push(Statement::Read(Read::First {
            fields,
            field,
            later,
        }));
        known.reached.insert(
            name,
            Reached {
                field,
                cursors: Some((fields, later)),
            },
        );
        fields
    }

    /// The variable that holds `var` on this path.
    fn value(&mut self, var: Var, known: &mut Known, out: &mut Vec<Statement>) -> Var {
        let Some(&(node, rank)) = self.fields.get(&var) else {
            return var;
        };
        for rank in 1..=rank {
            if !known.reached.contains_key(&self.nodes[node].fields[rank].1) {
                self.step(node, rank, known, out, true);
            }
        }
        known.reached[&var].field
    }

    /// Reaches whatever known ends lead to, before paths part, so that they agree on its location.
    fn catch_up(&mut self, known: &mut Known, out: &mut Vec<Statement>) {
        for node in known.nodes.clone() {
            let fields = &self.nodes[node].fields;
            if let Some(rank) = fields
                .iter()
                .position(|(_, var)| !known.reached.contains_key(var))
            {
                self.step(node, rank, known, out, false);
            }
        }
    }

    /// Goes from the field before `rank`, which has been reached, to that one.
    fn step(
        &mut self,
        node: usize,
        rank: usize,
        known: &mut Known,
        out: &mut Vec<Statement>,
        may_skip: bool,
    ) {
        let Node {
            con,
            ref fields,
            span,
            ..
        } = self.nodes[node];
        let span = self.span.unwrap_or(span);
        let (field, next) = ((con, fields[rank - 1].0), (con, fields[rank].0));
        let Reached {
            field: previous,
            cursors: Some((fields, later)),
        } = known.reached[&fields[rank - 1].1]
        else {
            return;
        };
        let has_offset = matches!(self.layouts.slot(field), Slot::Inline(Link::Offset(_)));
        let end = self
            .location(previous)
            .and_then(|loc| known.ends.get(&loc).copied())
            .filter(|_| !has_offset);
        if end.is_none() && !may_skip {
            return;
        }
        let mut after = Vec::new();
        let rest = self.open(node, rank, known, &mut after);
        let (read, link) = match end {
            Some(end) => (Read::After { later, end, rest }, Link::Dense),
            None if !has_offset && matches!(self.function.role, Role::Forking { .. }) => {
                (Read::Leap { fields, rest, span }, Link::Indexed(span))
            }
            None => (Read::Skip { fields, rest, span }, Link::Offset(span)),
        };
        if link != Link::Dense && !has_offset {
            self.findings.passed_over.push(PassedOver {
                field,
                next,
                link,
                span,
            });
        }
        out.push(Statement::Read(read));
        out.append(&mut after);
    }
}
