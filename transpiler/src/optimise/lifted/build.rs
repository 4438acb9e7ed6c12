//! Making and copying pieces of Lifted.

use super::{
    Atom, Block, Function, Inlining, Join, Locals, Message, Op, Pattern, Program, Statement, Tail,
    Type, Value,
};
use crate::ir::{Effect, FnId, Label, Local, Origin, Span, Var};

const MAX_QUALIFIERS: usize = 5;
const INITIAL_FUEL: usize = 4000;
const FUEL_PER_STATEMENT: usize = 100;

impl Program {
    /// The functions that are called from outside, whose signatures must not change.
    pub fn roots(&self) -> impl Iterator<Item = FnId> {
        self.entry.iter().chain(&self.exports).copied()
    }

    pub fn size(&self) -> usize {
        self.functions.iter().map(|it| it.body.size()).sum()
    }

    /// A call, or a closure if the function takes more arguments than these.
    pub fn call_or_closure(&self, id: FnId, args: Vec<Atom>) -> Value {
        if args.len() < self.functions[id].params.len() {
            Value::Op(Op::Closure(id), args)
        } else {
            Value::call(id, args)
        }
    }

    pub fn is_list(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(data) if self.types[*data].is_list)
    }

    pub fn is_string(&self, ty: &Type) -> bool {
        self.element(ty) == Some(&Type::CHAR)
    }

    /// The type of a list's elements.
    pub fn element(&self, ty: &Type) -> Option<&Type> {
        match *ty {
            Type::Data(data) if self.is_list(ty) => {
                Some(&self.types[data].constructors[1].fields[0].ty)
            }
            _ => None,
        }
    }

    /// Rewrites the type of every field, variable and result.
    pub fn map_types(&mut self, mut map: impl FnMut(&Type) -> Type) {
        let constructors = self
            .types
            .iter_mut()
            .flat_map(|data| &mut data.constructors);
        for field in constructors.flat_map(|constructor| &mut constructor.fields) {
            field.ty = map(&field.ty);
        }
        for function in &mut self.functions {
            function.result = map(&function.result);
            for local in &mut function.locals {
                local.ty = map(&local.ty);
            }
        }
    }
}

impl Function {
    /// An anonymous function, with its parameters and body yet to come.
    pub fn new(origin: Origin, result: Type) -> Function {
        Function {
            nickname: origin.name.clone(),
            origin,
            locals: Locals::new(),
            labels: 0,
            params: Vec::new(),
            result,
            body: Block::unreachable(),
            is_constant: false,
            is_anonymous: true,
            is_variant: false,
            adopter: None,
            has_inline_pragma: false,
            is_eager: false,
            effect: Effect::Writes,
            inlining: Inlining::Never,
            fuel: INITIAL_FUEL,
        }
    }

    /// Whether it is this function of the standard library.
    pub fn is_library(&self, name: &str) -> bool {
        self.origin.in_library && !self.is_anonymous && !self.is_variant && self.origin.name == name
    }

    pub fn is_append(&self) -> bool {
        self.is_library("++")
            && self.origin.module == "Base.List"
            && !self.origin.qualifiers.iter().any(|word| word == "Stream")
    }

    pub fn is_comprehension(&self) -> bool {
        self.nickname == "comprehension"
    }

    /// Whether the author defined it in a `let` or `where`.
    pub fn is_local(&self) -> bool {
        !self.origin.in_library && self.nickname != self.origin.name
    }

    /// A copy to be specialised, whose name gains these words.
    pub fn variant(&self, words: impl IntoIterator<Item = String>) -> Function {
        let mut variant = self.clone();
        variant.inlining = Inlining::Never;
        variant.is_variant = true;
        variant.refuel();
        let Origin {
            name, qualifiers, ..
        } = &mut variant.origin;
        for word in words {
            if word != *name && !qualifiers.contains(&word) && qualifiers.len() < MAX_QUALIFIERS {
                qualifiers.push(word);
            }
        }
        variant
    }

    /// A copy with these functions built in. An author's name tells it apart better than types do.
    pub fn variant_with(&self, parts: &[&Function]) -> Function {
        let is_word = |word: &String| word.starts_with(char::is_lowercase);
        let words = parts.iter().flat_map(|part| {
            let own = part
                .origin
                .qualifiers
                .iter()
                .filter(|_| part.is_variant && part.origin.in_library);
            std::iter::once(&part.nickname).chain(own).cloned()
        });
        let is_named = self.is_variant
            || parts
                .iter()
                .any(|part| part.is_variant || part.author().is_some());
        let mut base = self.clone();
        base.adopter = std::iter::once(self)
            .chain(parts.iter().copied())
            .find_map(Function::author);
        base.origin
            .qualifiers
            .retain(|word| !is_named || is_word(word));
        base.variant(words.filter(is_word))
    }

    /// The module and place of the author's code that it holds.
    pub fn author(&self) -> Option<(String, Span)> {
        let own = || Some((self.origin.module.clone(), self.origin.span));
        if self.origin.in_library {
            self.adopter.clone()
        } else {
            own()
        }
    }

    pub fn refuel(&mut self) {
        self.fuel = INITIAL_FUEL + FUEL_PER_STATEMENT * self.body.size();
    }

    pub fn temporary(&mut self, ty: Type) -> Var {
        self.locals.push(Local { name: None, ty })
    }

    /// A new variable with the name and type of `var`.
    pub fn twin(&mut self, var: Var) -> Var {
        self.locals.push(self.locals[var].clone())
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels - 1)
    }

    pub fn type_of(&self, atom: Atom) -> Type {
        match atom {
            Atom::Var(var) => self.locals[var].ty.clone(),
            Atom::Literal(literal) => Type::Scalar(literal.scalar()),
            Atom::Unit => Type::unit(),
        }
    }

    pub fn param_types(&self) -> impl DoubleEndedIterator<Item = &Type> {
        self.params.iter().map(|&var| &self.locals[var].ty)
    }

    /// The type of a closure that holds its first `held` arguments.
    pub fn closure_type(&self, held: usize) -> Type {
        let rest = self.params[held..].iter();
        let rest = rest.map(|&var| self.locals[var].ty.clone());
        Type::function(rest, self.result.clone())
    }

    pub fn take_body(&mut self) -> Block {
        std::mem::replace(&mut self.body, Block::unreachable())
    }

    /// A block that returns `value`.
    pub fn returning(&mut self, value: Value, ty: Type) -> Block {
        let var = self.temporary(ty);
        Block {
            statements: vec![Statement::new(var, value, self.origin.span)],
            tail: Tail::Return(Atom::Var(var)),
        }
    }

    /// Takes `count` more parameters, and applies its former result to them.
    pub fn eta_expand(&mut self, count: usize) {
        let whole = self.result.clone();
        let types = whole.params().take(count);
        let extra: Vec<Var> = types.map(|ty| self.temporary(ty.clone())).collect();
        let result = whole.after(count).expect("its type has the arrows").clone();
        let closure = self.temporary(whole);
        let former = Value::Block(Box::new(self.take_body()));
        let operands = atoms(&[&[closure], &extra[..]].concat());
        self.body = self.returning(Value::Op(Op::Apply, operands), result.clone());
        let former = Statement::new(closure, former, self.origin.span);
        self.body.statements.insert(0, former);
        self.params.extend(extra);
        self.result = result;
    }

    /// A copy of another function's parameters and body, in this one's variables and labels.
    pub fn import(&mut self, other: &Function) -> (Vec<Var>, Block) {
        let (first_var, first_label) = (self.locals.len(), self.labels);
        self.locals.extend(other.locals.iter().cloned());
        self.labels += other.labels;
        self.fuel += FUEL_PER_STATEMENT * other.body.size();
        let mut body = other.body.clone();
        body.rename(&mut |var| var + first_var);
        body.walk_mut(&mut |block| match &mut block.tail {
            Tail::Join(join) => join.label += first_label,
            Tail::Jump(label, _) => *label += first_label,
            _ => {}
        });
        let params = other.params.iter().map(|&var| var + first_var);
        (params.collect(), body)
    }

    /// A value that does what a call of `callee` does.
    pub fn unfold(&mut self, callee: &Function, args: &[Atom]) -> Value {
        let (params, mut body) = self.import(callee);
        let copies = std::iter::zip(params, args)
            .map(|(param, &arg)| Statement::new(param, Value::copy(arg), callee.origin.span));
        body.statements.splice(0..0, copies);
        Value::Block(Box::new(body))
    }
}

impl Block {
    pub fn of(tail: Tail) -> Block {
        Block {
            statements: Vec::new(),
            tail,
        }
    }

    pub fn unreachable() -> Block {
        Block::of(Tail::Fail(Message::Text("unreachable".into())))
    }

    /// Renames variables where they are bound and where they are used.
    pub fn rename(&mut self, rename: &mut impl FnMut(Var) -> Var) {
        self.walk_mut(&mut |block| {
            let mut visit = |var: &mut Var| *var = rename(*var);
            for statement in &mut block.statements {
                visit(&mut statement.var);
                if let Value::Op(_, operands) = &mut statement.value {
                    vars_mut(operands).for_each(&mut visit);
                }
            }
            match &mut block.tail {
                Tail::Return(atom) => vars_mut(std::slice::from_mut(atom)).for_each(visit),
                Tail::Jump(_, args) => vars_mut(args).for_each(visit),
                Tail::Join(join) => join.params.iter_mut().for_each(visit),
                Tail::Fail(Message::Computed(var)) => visit(var),
                Tail::Fail(Message::Text(_)) => {}
                Tail::Case(case) => {
                    vars_mut(std::slice::from_mut(&mut case.scrutinee)).for_each(&mut visit);
                    for arm in &mut case.arms {
                        if let Pattern::Constructor(_, vars) = &mut arm.pattern {
                            vars.iter_mut().for_each(&mut visit);
                        }
                    }
                }
            }
        });
    }
}

fn vars_mut(atoms: &mut [Atom]) -> impl Iterator<Item = &mut Var> {
    atoms.iter_mut().filter_map(|atom| match atom {
        Atom::Var(var) => Some(var),
        Atom::Literal(_) | Atom::Unit => None,
    })
}

impl Statement {
    pub fn new(var: Var, value: Value, span: Span) -> Statement {
        Statement { var, value, span }
    }
}

impl Value {
    pub fn call(callee: FnId, args: Vec<Atom>) -> Value {
        Value::Op(Op::Call(callee), args)
    }

    pub fn copy(atom: Atom) -> Value {
        Value::Op(Op::Copy, vec![atom])
    }
}

impl Tail {
    pub fn join(label: Label, params: Vec<Var>, body: Block, scope: Block) -> Tail {
        Tail::Join(Box::new(Join {
            label,
            params,
            body,
            scope,
        }))
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::Var).collect()
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(ty, Type::Tuple(parts) if parts.is_empty())
}

pub fn is_function(ty: &Type) -> bool {
    matches!(ty, Type::Function(..))
}
