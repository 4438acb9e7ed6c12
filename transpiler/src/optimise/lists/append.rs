//! Passes the right operand of `++` to the code that makes the left one, which is then not copied.
//!
//! Text that is built by recursion and `++` takes linear time that way, however deep it nests.

use super::spine::spines;
use super::suffix::{Suffixes, suffixes};
use super::{MAX_REWRITES, is_append};
use crate::ir::{ConId, FnId, Literal};
use crate::optimise::analysis::{components, reference_graph};
use crate::optimise::lifted::{Atom, Function, Op, Program, Statement, Type, Value};
use crate::optimise::simplify::simplify;
use crate::optimise::sink::{Consumer, Rule, sink};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// The size of the largest function that is copied just to save copying its result once.
const SMALL: usize = 40;

/// The length of the longest literal that is put in front a character at a time.
const SHORT_TEXT: usize = 2;

pub fn pass_tails(program: &mut Program) {
    let mut rule = Appends {
        suffixes: suffixes(program),
        is_worthwhile: worthwhile(program),
        copies: FxHashMap::default(),
    };
    let (mut id, first_copy) = (FnId::new(0), program.functions.next_idx());
    while id < program.functions.next_idx() {
        if id >= first_copy {
            simplify(program, id);
        }
        for _ in 0..MAX_REWRITES {
            if !sink(program, id, &mut rule) {
                break;
            }
        }
        id += 1;
    }
}

fn worthwhile(program: &Program) -> IndexVec<FnId, bool> {
    let spines = spines(program);
    let all: Vec<FnId> = program.functions.indices().collect();
    let mut is_worthwhile = index_vec![false; all.len()];
    for component in components(&all, &reference_graph(program)) {
        for id in component.members {
            let (function, spine) = (&program.functions[id], &spines[id]);
            let is_small = !program.is_string(&function.result) && function.body.size() <= SMALL;
            is_worthwhile[id] = component.is_cycle
                && !spine.extends_argument
                && (spine.appends || spine.conses && is_small);
        }
    }
    is_worthwhile
}

struct Appends {
    suffixes: Suffixes,
    is_worthwhile: IndexVec<FnId, bool>,
    /// For a function, its copy that takes what is to follow its result.
    copies: FxHashMap<FnId, FnId>,
}

impl Rule for Appends {
    fn tracks(program: &Program, ty: &Type) -> bool {
        program.is_list(ty)
    }

    fn consumes(&self, program: &Program, op: &Op, position: usize) -> bool {
        position == 0 && matches!(op, Op::Call(callee) if is_append(program, *callee))
    }

    fn accepts(&self, _: &Program, op: &Op) -> bool {
        matches!(op, Op::Text(text) if text.chars().count() <= SHORT_TEXT)
            || self.suffix(op).is_some()
            || matches!(op, Op::Call(callee) if self.is_worthwhile[*callee])
    }

    fn parts(&self, _: &Program, op: &Op, operands: &[Atom]) -> Vec<Atom> {
        let part = self.suffix(op).and_then(|position| operands.get(position));
        part.into_iter().copied().collect()
    }

    fn merge(
        &mut self,
        program: &mut Program,
        function: &mut Function,
        consumer: &Consumer,
        (op, operands): (&Op, &[Atom]),
    ) -> Option<Vec<Statement>> {
        let define = |var, value| Statement::new(var, value, consumer.span);
        let (mut operands, following) = (operands.to_vec(), consumer.operands[1]);
        let value = match (op, self.suffix(op), &consumer.op) {
            (Op::Construct(_), ..) if operands.is_empty() => Value::copy(following),
            (Op::Text(text), ..) => return Some(characters(function, text, consumer)),
            (_, Some(position), _) => {
                let rest = function.temporary(function.type_of(following));
                let former = std::mem::replace(&mut operands[position], Atom::Var(rest));
                let whole = define(consumer.result, Value::Op(op.clone(), operands));
                return Some(vec![define(rest, consumer.on(former)), whole]);
            }
            (&Op::Call(callee), _, &Op::Call(append)) => {
                operands.push(following);
                Value::call(self.copy(program, callee, append), operands)
            }
            _ => return None,
        };
        Some(vec![define(consumer.result, value)])
    }
}

fn characters(function: &mut Function, text: &str, consumer: &Consumer) -> Vec<Statement> {
    let ty @ Type::Data(data) = function.locals[consumer.result].ty.clone() else {
        unreachable!("a list is a data type")
    };
    let mut statements = Vec::new();
    let whole = text.chars().rfold(consumer.operands[1], |rest, character| {
        let var = function.temporary(ty.clone());
        let fields = vec![Atom::Literal(Literal::Char(character)), rest];
        let cons = Value::Op(Op::Construct(ConId { data, index: 1 }), fields);
        statements.push(Statement::new(var, cons, consumer.span));
        Atom::Var(var)
    });
    statements.push(Statement::new(
        consumer.result,
        Value::copy(whole),
        consumer.span,
    ));
    statements
}

impl Appends {
    /// The position of the operand that the operation's result ends in.
    fn suffix(&self, op: &Op) -> Option<usize> {
        match op {
            Op::Construct(_) => Some(1),
            Op::Call(callee) => self.suffixes[*callee].first().copied(),
            _ => None,
        }
    }

    fn copy(&mut self, program: &mut Program, id: FnId, append: FnId) -> FnId {
        *self.copies.entry(id).or_insert_with(|| {
            let mut copy = program.functions[id].variant(["onto".to_owned()]);
            let following = copy.temporary(copy.result.clone());
            copy.locals[following].name = Some("following".to_owned());
            let own = copy.temporary(copy.result.clone());
            let former = Statement::new(
                own,
                Value::Block(Box::new(copy.take_body())),
                copy.origin.span,
            );
            let whole = Value::call(append, vec![Atom::Var(own), Atom::Var(following)]);
            copy.body = copy.returning(whole, copy.result.clone());
            copy.body.statements.insert(0, former);
            self.suffixes.push(vec![copy.params.len()]);
            self.is_worthwhile.push(false);
            copy.params.push(following);
            program.functions.push(copy)
        })
    }
}
