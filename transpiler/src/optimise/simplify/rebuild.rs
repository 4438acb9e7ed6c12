//! Copies a function from top to bottom, inlining calls and using what is known on the way.

use super::branches::{Hole, Target};
use super::facts::{Facts, Learnt};
use super::fold::fold;
use crate::ir::{ConId, FnId, Label, Literal, Local, Span, Var};
use crate::optimise::lifted::{
    Atom, Block, Function, Inlining, Locals, Op, Program, Statement, Tail, Type, Value, is_unit,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

/// Also tells whether another pass would find more to do.
pub fn rebuild(program: &Program, id: FnId) -> (Function, bool) {
    let source = &program.functions[id];
    let mut rebuilder = Rebuilder {
        program,
        output: Function {
            origin: source.origin.clone(),
            nickname: source.nickname.clone(),
            adopter: source.adopter.clone(),
            locals: Locals::new(),
            labels: 0,
            params: Vec::new(),
            result: source.result.clone(),
            body: Block::unreachable(),
            ..*source
        },
        facts: Facts::default(),
        statements: Vec::new(),
        holes: Vec::new(),
        jumps: FxHashMap::default(),
        named_by_author: FxHashSet::default(),
        may_shrink: false,
    };
    let mut frame = Frame::new(source, None);
    rebuilder.output.params = rebuilder.bind_fresh(&mut frame, &source.params);
    rebuilder.output.body = rebuilder.block(&mut frame, &source.body);
    (rebuilder.output, rebuilder.may_shrink)
}

/// A function that is being read: the one to simplify, or one inlined into it.
pub struct Frame<'p> {
    pub source: &'p Function,
    atoms: IndexVec<Var, Atom>,
    pub jumps: IndexVec<Label, u32>,
    pub targets: FxHashMap<Label, Target<'p>>,
    /// The call that library code is inlined at, which means more to a reader than its own place.
    site: Option<Span>,
}

impl<'p> Frame<'p> {
    fn new(source: &'p Function, site: Option<Span>) -> Self {
        let mut jumps = index_vec![0; source.labels];
        source.body.walk(&mut |block| {
            if let Tail::Jump(label, _) = block.tail {
                jumps[label] += 1;
            }
        });
        Frame {
            source,
            atoms: index_vec![Atom::Unit; source.locals.len()],
            jumps,
            targets: FxHashMap::default(),
            site,
        }
    }

    pub fn atom(&self, atom: Atom) -> Atom {
        atom.var().map_or(atom, |var| self.atoms[var])
    }

    pub fn atoms(&self, atoms: &[Atom]) -> Vec<Atom> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    pub fn span(&self, span: Span) -> Span {
        self.site.unwrap_or(span)
    }
}

pub struct Rebuilder<'p> {
    pub program: &'p Program,
    pub output: Function,
    pub facts: Facts,
    /// Those of the block being written, since its last hole.
    pub statements: Vec<Statement>,
    pub holes: Vec<Hole>,
    /// How many jumps to each label have been written.
    pub jumps: FxHashMap<Label, u32>,
    named_by_author: FxHashSet<Var>,
    pub may_shrink: bool,
}

impl<'p> Rebuilder<'p> {
    pub fn block(&mut self, frame: &mut Frame<'p>, block: &'p Block) -> Block {
        let mark = self.facts.mark();
        let outer_statements = std::mem::take(&mut self.statements);
        let outer_holes = std::mem::take(&mut self.holes);
        let tail = self.flow(frame, block);
        let statements = std::mem::replace(&mut self.statements, outer_statements);
        let holes = std::mem::replace(&mut self.holes, outer_holes);
        self.facts.forget_since(mark);
        let innermost = Block { statements, tail };
        (holes.into_iter()).rfold(innermost, |inner, hole| hole.fill(inner))
    }

    /// Writes the block's statements after those already written, and gives how it ends.
    pub fn flow(&mut self, frame: &mut Frame<'p>, block: &'p Block) -> Tail {
        let is_returned = block.returned(&frame.source.locals).is_some();
        for (index, statement) in block.statements.iter().enumerate() {
            let ty = &frame.source.locals[statement.var].ty;
            let span = frame.span(statement.span);
            let tail = self.value(frame, &statement.value, ty, span);
            if is_returned && index + 1 == block.statements.len() {
                return tail;
            }
            match self.result_of(tail, ty, span) {
                Ok(atom) => self.bind(frame, statement.var, atom),
                Err(never_returns) => return never_returns,
            }
        }
        self.tail(frame, &block.tail)
    }

    fn value(&mut self, frame: &mut Frame<'p>, value: &'p Value, ty: &Type, span: Span) -> Tail {
        let rebuilt = match value {
            Value::Op(op, operands) => return self.op(op, frame.atoms(operands), ty, span),
            Value::Block(block) => return self.flow(frame, block),
            Value::Attempt(block) => Value::Attempt(Box::new(self.block(frame, block))),
            Value::Parallel(tasks) => {
                Value::Parallel(tasks.iter().map(|task| self.block(frame, task)).collect())
            }
        };
        Tail::Return(self.emit(rebuilt, ty, span))
    }

    fn op(&mut self, op: &Op, operands: Vec<Atom>, ty: &Type, span: Span) -> Tail {
        let known = match (op, ty) {
            (Op::Call(callee), _) => return self.call(*callee, operands, span),
            (Op::Apply, _) => return self.apply(operands, ty, span),
            (Op::Text(text), &Type::Data(data)) if text.is_empty() => {
                let nil = Op::Construct(ConId { data, index: 0 });
                return self.op(&nil, operands, ty, span);
            }
            (Op::Copy, _) => Some(operands[0]),
            (Op::Field(index), _) => Some(self.components(operands[0], span)[*index]),
            (Op::Tuple, _) => self.facts.tuple_of(&operands),
            (Op::Prim(prim), _) => fold(*prim, &operands, ty, &self.facts, &self.output),
            _ => None,
        };
        Tail::Return(known.unwrap_or_else(|| self.emit(Value::Op(op.clone(), operands), ty, span)))
    }

    /// Takes a tuple apart all at once, the first time that a component is wanted.
    fn components(&mut self, tuple: Atom, span: Span) -> Vec<Atom> {
        if let Some(parts) = self.facts.components(tuple) {
            return parts.to_vec();
        }
        let (Atom::Var(var), Type::Tuple(types)) = (tuple, self.output.type_of(tuple)) else {
            unreachable!("only a tuple has components")
        };
        let parts: Vec<Atom> = (types.iter().enumerate())
            .map(|(index, ty)| self.emit(Value::Op(Op::Field(index), vec![tuple]), ty, span))
            .collect();
        self.facts.learn(var, Learnt::Components(parts.clone()));
        parts
    }

    fn apply(&mut self, operands: Vec<Atom>, ty: &Type, span: Span) -> Tail {
        let Some((&Op::Closure(id), held)) = self.facts.definition(operands[0]) else {
            return Tail::Return(self.emit(Value::Op(Op::Apply, operands), ty, span));
        };
        let callee = &self.program.functions[id];
        let mut args = [held, &operands[1..]].concat();
        if args.len() < callee.params.len() {
            return self.op(&Op::Closure(id), args, ty, span);
        }
        let mut later = args.split_off(callee.params.len());
        let tail = self.call(id, args, span);
        if later.is_empty() {
            return tail;
        }
        match self.result_of(tail, &callee.result, span) {
            Ok(closure) => {
                later.insert(0, closure);
                self.apply(later, ty, span)
            }
            Err(never_returns) => never_returns,
        }
    }

    fn call(&mut self, id: FnId, mut args: Vec<Atom>, span: Span) -> Tail {
        let callee = &self.program.functions[id];
        if callee.is_library("toText")
            && let Some((text @ Op::Text(_), _)) = self.facts.definition(args[0])
        {
            return self.op(&text.clone(), Vec::new(), &callee.result, span);
        }
        if callee.is_append() {
            let is_empty = |list| {
                self.facts
                    .head(list)
                    .is_some_and(|(_, fields)| fields.is_empty())
            };
            if let Some(empty) = args.iter().position(|&list| is_empty(list)) {
                return Tail::Return(args[1 - empty]);
            }
        }
        if !self.may_inline(callee, &args) {
            return Tail::Return(self.emit(Value::call(id, args), &callee.result, span));
        }
        if let Inlining::OnLiteral { position, .. } = callee.inlining {
            args[position] = self.with_head(args[position], span);
        }
        let is_plumbing = callee.origin.in_library && callee.inlining != Inlining::Once;
        let mut frame = Frame::new(callee, is_plumbing.then_some(span));
        self.bind_all(&mut frame, &callee.params, args);
        self.flow(&mut frame, &callee.body)
    }

    fn may_inline(&mut self, callee: &Function, args: &[Atom]) -> bool {
        let is_wanted = match callee.inlining {
            Inlining::Never => false,
            Inlining::Once => {
                self.output.fuel += callee.fuel;
                return true;
            }
            Inlining::Always => true,
            Inlining::OnConstructor(position) => self.facts.head(args[position]).is_some(),
            Inlining::OnLiteral { position, longest } => {
                self.facts.is_literal_list(args[position], longest)
            }
        };
        let left = is_wanted.then(|| self.output.fuel.checked_sub(1 + callee.body.size()));
        left.flatten().map(|left| self.output.fuel = left).is_some()
    }

    /// The same list, as a constructor if it was a string literal.
    fn with_head(&mut self, list: Atom, span: Span) -> Atom {
        let (Some((Op::Text(text), _)), ty @ Type::Data(data)) =
            (self.facts.definition(list), self.output.type_of(list))
        else {
            return list;
        };
        let text = text.clone();
        let construct = |index, fields| Value::Op(Op::Construct(ConId { data, index }), fields);
        let end = self.emit(construct(0, Vec::new()), &ty, span);
        text.chars().rfold(end, |rest, character| {
            let fields = vec![Atom::Literal(Literal::Char(character)), rest];
            self.emit(construct(1, fields), &ty, span)
        })
    }

    pub fn emit(&mut self, value: Value, ty: &Type, span: Span) -> Atom {
        let var = self.output.temporary(ty.clone());
        if let Value::Op(op, operands) = &value {
            self.facts.define(var, op, operands);
        }
        self.statements.push(Statement::new(var, value, span));
        self.atom_for(var)
    }

    fn atom_for(&self, var: Var) -> Atom {
        if is_unit(&self.output.locals[var].ty) {
            Atom::Unit
        } else {
            Atom::Var(var)
        }
    }

    /// Makes new variables for those that a pattern or a parameter list binds.
    pub fn bind_fresh(&mut self, frame: &mut Frame<'p>, vars: &[Var]) -> Vec<Var> {
        let fresh = vars.iter().map(|&var| {
            let fresh = self.output.locals.push(frame.source.locals[var].clone());
            self.bind(frame, var, self.atom_for(fresh));
            fresh
        });
        fresh.collect()
    }

    pub fn bind_all(&mut self, frame: &mut Frame<'p>, vars: &[Var], values: Vec<Atom>) {
        for (&var, value) in vars.iter().zip(values) {
            self.bind(frame, var, value);
        }
    }

    /// The value takes the variable's name: the author's first, or else the library's.
    fn bind(&mut self, frame: &mut Frame<'p>, var: Var, value: Atom) {
        frame.atoms[var] = value;
        let (
            Atom::Var(target),
            Local {
                name: Some(name), ..
            },
        ) = (value, &frame.source.locals[var])
        else {
            return;
        };
        let takes_name = if frame.source.origin.in_library {
            frame.site.is_none() && self.output.locals[target].name.is_none()
        } else {
            self.named_by_author.insert(target)
        };
        if takes_name {
            self.output.locals[target].name = Some(name.clone());
        }
    }
}
