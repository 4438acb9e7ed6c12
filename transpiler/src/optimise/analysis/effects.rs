//! What each function may do besides giving a value.
//!
//! A closure may do whatever any function of its type may. Mutable storage that a function neither
//! receives nor returns is its own business, so it does not count against its callers.

use super::each_data;
use crate::ir::{DataId, Effect, FnId, Literal, Prim};
use crate::optimise::lifted::{Atom, Block, Function, Locals, Op, Program, Tail, Type, Value};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

impl Program {
    /// Brings `closure_effects` and each function's `effect` up to date.
    pub fn analyse_effects(&mut self) {
        let mut graph = Graph::new(self);
        graph.solve();
        for (function, node) in self.functions.iter_mut().zip(&graph.nodes) {
            function.effect = node.summary.effect();
        }
        let closures = graph.closures.into_iter();
        let effects = closures.map(|(ty, node)| (ty, graph.nodes[node].summary.effect()));
        self.closure_effects = effects.collect();
    }

    pub fn effect_of(&self, value: &Value, locals: &Locals) -> Effect {
        match value {
            Value::Op(op, operands) => self.op_effect(op, operands, locals),
            _ => (value.blocks().iter())
                .map(|block| self.block_effect(block, locals))
                .fold(Effect::None, Effect::max),
        }
    }

    pub fn block_effect(&self, block: &Block, locals: &Locals) -> Effect {
        let mut effect = failure_in(block);
        block.each_op(&mut |_, op, operands| {
            effect = effect.max(self.op_effect(op, operands, locals));
        });
        effect
    }

    pub fn op_effect(&self, op: &Op, operands: &[Atom], locals: &Locals) -> Effect {
        match op {
            Op::Prim(prim) => prim_effect(*prim, operands),
            Op::Call(callee) => self.functions[*callee].effect,
            Op::Apply => applied_types(operands, locals)
                .map(|ty| *self.closure_effects.get(ty).unwrap_or(&Effect::Writes))
                .fold(Effect::None, Effect::max),
            _ => Effect::None,
        }
    }
}

fn failure_in(block: &Block) -> Effect {
    let mut effect = Effect::None;
    block.walk(&mut |inner| {
        if let Tail::Fail(_) = inner.tail {
            effect = Effect::Fails;
        }
    });
    effect
}

/// The type of the closure at each step of an application.
fn applied_types<'a>(operands: &[Atom], locals: &'a Locals) -> impl Iterator<Item = &'a Type> {
    let closure = operands[0].var().map(|var| &locals[var].ty);
    std::iter::successors(closure, |ty| ty.after(1)).take(operands.len() - 1)
}

/// A literal operand rules out the failure of some primitives.
fn prim_effect(prim: Prim, operands: &[Atom]) -> Effect {
    let &[_, Atom::Literal(Literal::Int(_, last))] = operands else {
        return prim.effect();
    };
    match prim.name() {
        "int::quot" | "int::rem" | "int::div" | "int::modulo" if last != 0 && last != -1 => {
            Effect::None
        }
        "int::shift_left" | "int::shift_right" if last >= 0 => Effect::None,
        _ => prim.effect(),
    }
}

/// It touches nothing but the vectors that it takes and returns.
pub(super) fn is_storage(prim: Prim) -> bool {
    matches!(prim.name().split_once("::"), Some(("vector" | "array", _)))
}

#[derive(Clone, Copy, PartialEq)]
struct Summary {
    outside: Effect,
    on_storage: Effect,
    /// It can reach storage that a constant holds, and that others can therefore reach too.
    sees_constant: bool,
}

impl Summary {
    const PURE: Summary = Summary {
        outside: Effect::None,
        on_storage: Effect::None,
        sees_constant: false,
    };

    fn effect(self) -> Effect {
        self.outside.max(self.on_storage)
    }

    fn and(self, other: Summary) -> Summary {
        Summary {
            outside: self.outside.max(other.outside),
            on_storage: self.on_storage.max(other.on_storage),
            sees_constant: self.sees_constant || other.sees_constant,
        }
    }
}

/// A function, or the closures of one type.
struct Node {
    /// What it does, and what its callers see of that.
    inside: Summary,
    summary: Summary,
    keeps_storage_private: bool,
    callers: Vec<usize>,
}

impl Node {
    const PURE: Node = Node {
        inside: Summary::PURE,
        summary: Summary::PURE,
        keeps_storage_private: false,
        callers: Vec::new(),
    };

    fn seen_by_callers(&self) -> Summary {
        let mut summary = self.inside;
        if self.keeps_storage_private && !summary.sees_constant {
            summary.on_storage = summary.on_storage.min(Effect::Fails);
        }
        summary
    }
}

struct Graph {
    /// The functions come first, in order.
    nodes: Vec<Node>,
    closures: FxHashMap<Type, usize>,
}

impl Graph {
    fn new(program: &Program) -> Graph {
        let mut graph = Graph {
            nodes: program.functions.iter().map(|_| Node::PURE).collect(),
            closures: FxHashMap::default(),
        };
        let holders = storage_holders(program);
        for (id, function) in program.functions.iter_enumerated() {
            let mut signature = function.param_types().chain([&function.result]);
            let shares_storage = signature.any(|ty| holds_storage(ty, &holders));
            let node = &mut graph.nodes[id.index()];
            node.keeps_storage_private = !shares_storage;
            node.inside.sees_constant = function.is_constant && shares_storage;
            node.inside.outside = failure_in(&function.body);
            graph.add_body(program, id, function);
        }
        graph
    }

    fn add_body(&mut self, program: &Program, id: FnId, function: &Function) {
        let caller = id.index();
        function.body.each_op(&mut |_, op, operands| match op {
            Op::Prim(prim) => {
                let inside = &mut self.nodes[caller].inside;
                let effect = if is_storage(*prim) {
                    &mut inside.on_storage
                } else {
                    &mut inside.outside
                };
                *effect = prim_effect(*prim, operands).max(*effect);
            }
            Op::Call(callee) => self.nodes[callee.index()].callers.push(caller),
            Op::Closure(callee) => {
                let target = &program.functions[*callee];
                let last = target.params.len() - 1;
                for held in operands.len()..last {
                    self.closure(&target.closure_type(held));
                }
                let last_step = self.closure(&target.closure_type(last));
                self.nodes[callee.index()].callers.push(last_step);
            }
            Op::Apply => {
                for ty in applied_types(operands, &function.locals) {
                    let step = self.closure(ty);
                    self.nodes[step].callers.push(caller);
                }
            }
            _ => {}
        });
    }

    fn closure(&mut self, ty: &Type) -> usize {
        *self.closures.entry(ty.clone()).or_insert_with(|| {
            self.nodes.push(Node::PURE);
            self.nodes.len() - 1
        })
    }

    fn solve(&mut self) {
        let mut pending: Vec<usize> = (0..self.nodes.len()).collect();
        while let Some(index) = pending.pop() {
            let summary = self.nodes[index].seen_by_callers();
            if std::mem::replace(&mut self.nodes[index].summary, summary) == summary {
                continue;
            }
            for caller in self.nodes[index].callers.clone() {
                self.nodes[caller].inside = self.nodes[caller].inside.and(summary);
                pending.push(caller);
            }
        }
    }
}

/// Marks the data types whose values can hold a vector.
fn storage_holders(program: &Program) -> IndexVec<DataId, bool> {
    let mut holders = index_vec![false; program.types.len()];
    let mut containers = index_vec![Vec::new(); program.types.len()];
    let mut pending = Vec::new();
    for (id, data) in program.types.iter_enumerated() {
        for field in data.constructors.iter().flat_map(|it| &it.fields) {
            each_data(&field.ty, &mut |inner| containers[inner].push(id));
            pending.extend(holds_storage(&field.ty, &holders).then_some(id));
        }
    }
    while let Some(data) = pending.pop() {
        if !std::mem::replace(&mut holders[data], true) {
            pending.extend(&containers[data]);
        }
    }
    holders
}

fn holds_storage(ty: &Type, holders: &IndexVec<DataId, bool>) -> bool {
    match ty {
        Type::Scalar(_) | Type::Integer => false,
        Type::Vector(_) | Type::Function(..) => true,
        Type::Tuple(parts) => parts.iter().any(|part| holds_storage(part, holders)),
        Type::Data(data) => holders[*data],
    }
}
