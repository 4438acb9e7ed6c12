//! Rebuilds cases and join points, leaving out the branches that cannot be taken.

use super::facts::Key;
use super::rebuild::{Frame, Rebuilder};
use crate::ir::{Label, Literal, Operator, Prim, Scalar, Span};
use crate::optimise::lifted::{
    Arm, Atom, Block, Case, Inlining, Join, Message, Op, Pattern, Program, Statement, Tail, Type,
    Value,
};
use rustc_hash::FxHashSet;

/// What a jump to a label becomes.
#[derive(Clone, Copy)]
pub enum Target<'p> {
    Inline(&'p Join),
    Label(Label),
}

/// A written block, one of whose branches is still to come.
pub struct Hole {
    block: Block,
    branch: usize,
}

impl Hole {
    pub fn fill(mut self, inner: Block) -> Block {
        let branch = self.block.tail.blocks_mut().nth(self.branch);
        *branch.expect("the hole is a branch") = inner;
        self.block
    }
}

/// Copying it costs no more than jumping to it.
pub fn is_tiny(block: &Block, program: &Program) -> bool {
    let is_simple = |statement: &Statement| match &statement.value {
        Value::Op(Op::Call(id), _) => {
            let callee = &program.functions[*id];
            callee.inlining == Inlining::Never && !callee.is_anonymous
        }
        Value::Op(op, _) => !matches!(op, Op::Apply | Op::Closure(_)),
        _ => false,
    };
    block.tail.blocks().next().is_none()
        && block.statements.len() <= 1
        && block.statements.iter().all(is_simple)
}

/// The number of ways to return, or 2 if there are more.
fn exits(tail: &Tail) -> usize {
    let mut count = usize::from(matches!(tail, Tail::Return(_)));
    for inner in tail.blocks() {
        if count < 2 {
            count += exits(&inner.tail);
        }
    }
    count.min(2)
}

impl<'p> Rebuilder<'p> {
    /// Names the value of code that ends in `tail`. If only one branch returns, writing goes on there.
    pub fn result_of(&mut self, mut tail: Tail, ty: &Type, span: Span) -> Result<Atom, Tail> {
        match exits(&tail) {
            0 => return Err(tail),
            1 => {}
            _ => return Ok(self.emit(Value::Block(Box::new(Block::of(tail))), ty, span)),
        }
        loop {
            if let Tail::Return(atom) = tail {
                return Ok(atom);
            }
            let (branch, inner) = (tail.blocks_mut().enumerate())
                .find(|(_, inner)| exits(&inner.tail) == 1)
                .expect("one branch returns");
            let inner = std::mem::replace(inner, Block::unreachable());
            if let Tail::Case(case) = &tail {
                (self.facts).learn_match(case.scrutinee, &case.arms[branch].pattern, &[]);
            }
            let statements = std::mem::replace(&mut self.statements, inner.statements);
            let block = Block { statements, tail };
            self.holes.push(Hole { block, branch });
            tail = inner.tail;
        }
    }

    pub fn tail(&mut self, frame: &mut Frame<'p>, tail: &'p Tail) -> Tail {
        match tail {
            Tail::Return(atom) => Tail::Return(frame.atom(*atom)),
            Tail::Case(case) => self.case(frame, case),
            Tail::Join(join) => self.join(frame, join),
            Tail::Jump(label, args) => match (frame.targets[label], frame.atoms(args)) {
                (Target::Inline(join), args) => {
                    self.bind_all(frame, &join.params, args);
                    self.flow(frame, &join.body)
                }
                (Target::Label(label), args) => {
                    *self.jumps.entry(label).or_default() += 1;
                    Tail::Jump(label, args)
                }
            },
            Tail::Fail(Message::Text(_)) => tail.clone(),
            Tail::Fail(Message::Computed(var)) => {
                let message = frame.atom(Atom::Var(*var));
                Tail::Fail(match self.facts.definition(message) {
                    Some((Op::Text(text), _)) => Message::Text(text.clone()),
                    _ => Message::Computed(message.var().expect("text is no literal")),
                })
            }
        }
    }

    fn join(&mut self, frame: &mut Frame<'p>, join: &'p Join) -> Tail {
        if frame.jumps[join.label] <= 1 || self.is_copyable(frame, &join.body) {
            frame.targets.insert(join.label, Target::Inline(join));
            return self.flow(frame, &join.scope);
        }
        let label = self.output.label();
        frame.targets.insert(join.label, Target::Label(label));
        let scope = self.block(frame, &join.scope);
        let jumps = self.jumps.remove(&label).unwrap_or(0);
        self.may_shrink |= jumps == 1;
        if jumps == 0 {
            self.statements.extend(scope.statements);
            return scope.tail;
        }
        let params = self.bind_fresh(frame, &join.params);
        let body = self.block(frame, &join.body);
        self.may_shrink |= is_tiny(&body, self.program) && !matches!(body.tail, Tail::Jump(..));
        Tail::join(label, params, body, scope)
    }

    /// A tiny block may hold the only jump to a large one.
    fn is_copyable(&self, frame: &Frame<'p>, block: &Block) -> bool {
        is_tiny(block, self.program)
            && match block.tail {
                Tail::Jump(label, _) => match frame.targets[&label] {
                    Target::Inline(join) => self.is_copyable(frame, &join.body),
                    Target::Label(_) => true,
                },
                _ => true,
            }
    }

    fn case(&mut self, frame: &mut Frame<'p>, case: &'p Case) -> Tail {
        let mut scrutinee = frame.atom(case.scrutinee);
        if let Some((key, fields)) = self.facts.head(scrutinee) {
            let mut arms = case.arms.iter();
            let arm = arms.find(|arm| Key::of(&arm.pattern).is_none_or(|own| own == key));
            // An arm is missing only where it was shown that no run gets here.
            let Some(arm) = arm else {
                return Block::unreachable().tail;
            };
            self.bind_all(frame, arm.pattern.binders(), fields);
            return self.flow(frame, &arm.body);
        }
        let possible = self.possible_arms(scrutinee, &case.arms);
        match possible[..] {
            [] => return Block::unreachable().tail,
            [only] if only.pattern.binders().is_empty() => return self.flow(frame, &only.body),
            _ => {}
        }
        let mut arms = Vec::new();
        let mut earlier = Vec::new();
        for arm in possible {
            let pattern = match &arm.pattern {
                Pattern::Constructor(con, vars) => {
                    Pattern::Constructor(*con, self.bind_fresh(frame, vars))
                }
                other => other.clone(),
            };
            let mark = self.facts.mark();
            self.facts.learn_match(scrutinee, &pattern, &earlier);
            earlier.extend(Key::of(&pattern));
            let body = self.block(frame, &arm.body);
            self.facts.forget_since(mark);
            match body.tail {
                // A default that matches again goes on with the same case.
                Tail::Case(inner)
                    if matches!(pattern, Pattern::Default)
                        && body.statements.is_empty()
                        && inner.scrutinee == scrutinee =>
                {
                    arms.extend(inner.arms);
                    self.may_shrink = true;
                }
                _ => arms.push(Arm { pattern, body }),
            }
        }
        if let Some(negated) = self.negated(scrutinee) {
            scrutinee = negated;
            for arm in &mut arms {
                if let Pattern::Literal(Literal::Bool(truth)) = &mut arm.pattern {
                    *truth = !*truth;
                }
            }
        }
        self.complete(scrutinee, &mut arms);
        Tail::Case(Case {
            scrutinee,
            arms,
            span: frame.span(case.span),
        })
    }

    fn negated(&self, condition: Atom) -> Option<Atom> {
        match self.facts.definition(condition)? {
            (Op::Prim(Prim::Operator(Operator::Not)), &[inner]) => {
                (self.output.type_of(inner) == Type::BOOL).then_some(inner)
            }
            _ => None,
        }
    }

    fn possible_arms(&self, scrutinee: Atom, arms: &'p [Arm]) -> Vec<&'p Arm> {
        let total = self.alternatives(scrutinee);
        let mut seen: FxHashSet<Key> = self.facts.excluded(scrutinee).iter().copied().collect();
        let mut possible = Vec::new();
        for arm in arms {
            let key = Key::of(&arm.pattern);
            if seen.len() < total && key.is_none_or(|key| seen.insert(key)) {
                possible.push(arm);
            }
            if key.is_none() {
                break;
            }
        }
        possible
    }

    /// Keeps a case exhaustive when arms that an outer case has ruled out are gone.
    fn complete(&self, scrutinee: Atom, arms: &mut Vec<Arm>) {
        let is_short = arms.len() < self.alternatives(scrutinee);
        let Some(last) = arms.last_mut().filter(|_| is_short) else {
            return;
        };
        if last.pattern.binders().is_empty() {
            last.pattern = Pattern::Default;
        } else {
            arms.push(Arm {
                pattern: Pattern::Default,
                body: Block::unreachable(),
            });
        }
    }

    fn alternatives(&self, scrutinee: Atom) -> usize {
        match self.output.type_of(scrutinee) {
            Type::Data(data) => self.program.types[data].constructors.len(),
            Type::Scalar(Scalar::Bool) => 2,
            _ => usize::MAX,
        }
    }
}
