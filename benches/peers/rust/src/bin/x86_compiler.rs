//! Runs of statements and instructions are `Vec`s, and a scope is a list on the stack.

use peers::step;
use rayon::join;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
}

#[derive(Clone, Copy)]
enum Atom {
    Number(i64),
    Truth(bool),
    Variable(i64),
}

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Subtract,
    Less,
    Equal,
    And,
    Or,
}

#[derive(Clone, Copy)]
enum Simple {
    Atom(Atom),
    Negate(Atom),
    Not(Atom),
    Binary(Operator, Atom, Atom),
}

enum Exp {
    Result(Simple),
    Let(i64, Simple, Box<Exp>),
    If(Simple, Box<Exp>, Box<Exp>),
}

struct Bound<'a, T>(i64, T, Scope<'a, T>);

type Scope<'a, T> = Option<&'a Bound<'a, T>>;

fn find<T: Copy>(name: i64, scope: Scope<T>) -> Option<T> {
    let mut bindings = std::iter::successors(scope, |bound| bound.2);
    Some(bindings.find(|bound| bound.0 == name)?.1)
}

fn type_of(scope: Scope<Type>, simple: Simple) -> Option<Type> {
    let of = |atom| match atom {
        Atom::Number(_) => Some(Type::Int),
        Atom::Truth(_) => Some(Type::Bool),
        Atom::Variable(name) => find(name, scope),
    };
    match simple {
        Simple::Atom(a) => of(a),
        Simple::Negate(a) => of(a).filter(|&found| found == Type::Int),
        Simple::Not(a) => of(a).filter(|&found| found == Type::Bool),
        Simple::Binary(operator, a, b) => {
            let (wanted, result) = match operator {
                Operator::Add | Operator::Subtract => (Type::Int, Type::Int),
                Operator::Less | Operator::Equal => (Type::Int, Type::Bool),
                Operator::And | Operator::Or => (Type::Bool, Type::Bool),
            };
            (of(a)? == wanted && of(b)? == wanted).then_some(result)
        }
    }
}

fn typecheck(scope: Scope<Type>, exp: &Exp) -> Option<Type> {
    match exp {
        Exp::Result(simple) => type_of(scope, *simple),
        Exp::Let(name, simple, body) => {
            typecheck(Some(&Bound(*name, type_of(scope, *simple)?, scope)), body)
        }
        Exp::If(test, yes, no) => {
            let (a, b) = join(|| typecheck(scope, yes), || typecheck(scope, no));
            a.filter(|_| a == b && type_of(scope, *test) == Some(Type::Bool))
        }
    }
}

fn rename(scope: Scope<i64>, simple: Simple) -> Simple {
    let of = |atom| match atom {
        Atom::Variable(name) => Atom::Variable(find(name, scope).unwrap_or(name)),
        constant => constant,
    };
    match simple {
        Simple::Atom(a) => Simple::Atom(of(a)),
        Simple::Negate(a) => Simple::Negate(of(a)),
        Simple::Not(a) => Simple::Not(of(a)),
        Simple::Binary(operator, a, b) => Simple::Binary(operator, of(a), of(b)),
    }
}

fn uniqify(fresh: i64, limit: i64, scope: Scope<i64>, exp: &Exp) -> Box<Exp> {
    Box::new(match exp {
        Exp::Result(simple) => Exp::Result(rename(scope, *simple)),
        Exp::Let(name, simple, body) => {
            let body = uniqify(fresh + 1, limit, Some(&Bound(*name, fresh, scope)), body);
            Exp::Let(fresh, rename(scope, *simple), body)
        }
        Exp::If(test, yes, no) => {
            let middle = (fresh + limit) / 2;
            let (a, b) = join(
                || uniqify(fresh, middle, scope, yes),
                || uniqify(middle, limit, scope, no),
            );
            Exp::If(rename(scope, *test), a, b)
        }
    })
}

struct Tail {
    assignments: Vec<(i64, Simple)>,
    last: Simple,
    targets: Option<(i64, i64)>,
}

struct Blocks<T> {
    label: i64,
    block: T,
    branches: Option<Box<(Blocks<T>, Blocks<T>)>>,
}

fn explicate_control(label: i64, mut exp: &Exp) -> Blocks<Tail> {
    let mut assignments = Vec::new();
    let (last, branches) = loop {
        match exp {
            Exp::Result(simple) => break (*simple, None),
            Exp::Let(name, simple, body) => {
                assignments.push((*name, *simple));
                exp = body;
            }
            Exp::If(test, yes, no) => {
                let both = join(
                    || explicate_control(2 * label, yes),
                    || explicate_control(2 * label + 1, no),
                );
                break (*test, Some(Box::new(both)));
            }
        }
    };
    let targets = branches.as_ref().map(|both| (both.0.label, both.1.label));
    let block = Tail {
        assignments,
        last,
        targets,
    };
    Blocks {
        label,
        block,
        branches,
    }
}

#[derive(Clone, Copy)]
enum Operand {
    Immediate(i64),
    Rax,
    Named(i64),
    Stack(i64),
}

#[derive(Clone, Copy)]
enum Opcode {
    Movq,
    Addq,
    Subq,
    Andq,
    Orq,
    Xorq,
    Cmpq,
}

#[derive(Clone, Copy)]
enum Condition {
    Less,
    Equal,
}

#[derive(Clone, Copy)]
enum Instruction {
    Retq,
    Jump(i64),
    JumpIf(
        #[expect(dead_code, reason = "emitted, but not summed")] Condition,
        i64,
    ),
    Two(Opcode, Operand, Operand),
    Negq(Operand),
    Set(Condition, Operand),
}

fn compute(simple: Simple, target: Operand, code: &mut Vec<Instruction>) {
    use Instruction::{Negq, Set, Two};
    let operand = |atom| match atom {
        Atom::Number(n) => Operand::Immediate(n),
        Atom::Truth(b) => Operand::Immediate(b.into()),
        Atom::Variable(name) => Operand::Named(name),
    };
    let load = |a| Two(Opcode::Movq, operand(a), target);
    let apply = |opcode, a, b| [load(a), Two(opcode, operand(b), target)];
    let compare = |condition, a, b| {
        [
            Two(Opcode::Cmpq, operand(b), operand(a)),
            Set(condition, target),
        ]
    };
    code.extend(match simple {
        Simple::Atom(a) => return code.push(load(a)),
        Simple::Negate(a) => [load(a), Negq(target)],
        Simple::Not(a) => apply(Opcode::Xorq, a, Atom::Number(1)),
        Simple::Binary(Operator::Add, a, b) => apply(Opcode::Addq, a, b),
        Simple::Binary(Operator::Subtract, a, b) => apply(Opcode::Subq, a, b),
        Simple::Binary(Operator::And, a, b) => apply(Opcode::Andq, a, b),
        Simple::Binary(Operator::Or, a, b) => apply(Opcode::Orq, a, b),
        Simple::Binary(Operator::Less, a, b) => compare(Condition::Less, a, b),
        Simple::Binary(Operator::Equal, a, b) => compare(Condition::Equal, a, b),
    });
}

fn select(tail: &Tail) -> Vec<Instruction> {
    let mut code = Vec::with_capacity(2 * tail.assignments.len() + 5);
    for &(name, simple) in &tail.assignments {
        compute(simple, Operand::Named(name), &mut code);
    }
    compute(tail.last, Operand::Rax, &mut code);
    match tail.targets {
        None => code.push(Instruction::Retq),
        Some((yes, no)) => code.extend([
            Instruction::Two(Opcode::Cmpq, Operand::Immediate(1), Operand::Rax),
            Instruction::JumpIf(Condition::Equal, yes),
            Instruction::Jump(no),
        ]),
    }
    code
}

impl<T: Sync> Blocks<T> {
    fn map<U: Send>(&self, f: &(impl Fn(&T) -> U + Sync)) -> Blocks<U> {
        let branches = self.branches.as_deref();
        Blocks {
            label: self.label,
            block: f(&self.block),
            branches: branches.map(|(yes, no)| Box::new(join(|| yes.map(f), || no.map(f)))),
        }
    }

    fn for_each(&self, f: &mut impl FnMut(i64, &T)) {
        f(self.label, &self.block);
        if let Some((yes, no)) = self.branches.as_deref() {
            yes.for_each(f);
            no.for_each(f);
        }
    }
}

struct Home {
    name: i64,
    slot: usize,
    left: Homes,
    right: Homes,
}

type Homes = Option<Box<Home>>;

fn homes(low: usize, high: usize, names: &[i64]) -> Homes {
    let slot = (low + high) / 2;
    (low < high).then(|| {
        Box::new(Home {
            name: names[slot],
            slot,
            left: homes(low, slot, names),
            right: homes(slot + 1, high, names),
        })
    })
}

fn home(mut table: &Homes, operand: Operand) -> Operand {
    if let Operand::Named(name) = operand {
        while let Some(home) = table {
            if name == home.name {
                return Operand::Stack(-8 * (home.slot as i64 + 1));
            }
            table = if name < home.name {
                &home.left
            } else {
                &home.right
            };
        }
    }
    operand
}

fn assign_homes(table: &Homes, code: &[Instruction]) -> Vec<Instruction> {
    let assign = |&instruction| match instruction {
        Instruction::Two(opcode, from, to) => {
            Instruction::Two(opcode, home(table, from), home(table, to))
        }
        Instruction::Negq(target) => Instruction::Negq(home(table, target)),
        Instruction::Set(condition, target) => Instruction::Set(condition, home(table, target)),
        other => other,
    };
    code.iter().map(assign).collect()
}

fn compile(program: &Exp) -> Blocks<Vec<Instruction>> {
    typecheck(None, program).expect("the program is well typed");
    let blocks = explicate_control(1, &uniqify(0, 1 << 40, None, program));
    let mut names = Vec::new();
    blocks.for_each(&mut |_, tail| names.extend(tail.assignments.iter().map(|&(name, _)| name)));
    let table = homes(0, names.len(), &names);
    blocks.map(&select).map(&|code| assign_homes(&table, code))
}

fn digit(seed: i64, place: i64) -> i64 {
    seed >> (32 + 8 * place) & 255
}

fn number(seed: i64, place: i64) -> Atom {
    match digit(seed, place) {
        drawn if drawn % 8 < 6 => Atom::Variable(drawn % 8),
        drawn => Atom::Number(drawn),
    }
}

fn generate(height: i64, seed: i64) -> Exp {
    (0..8).rfold(conditional(height, step(seed)), |body, name| {
        let value = if name < 6 {
            Atom::Number(name)
        } else {
            Atom::Truth(name == 6)
        };
        Exp::Let(name, Simple::Atom(value), Box::new(body))
    })
}

fn conditional(height: i64, seed: i64) -> Exp {
    if height == 0 {
        return lets(40, seed);
    }
    let branch = |side| Box::new(conditional(height - 1, step(seed.wrapping_add(side))));
    let test = Simple::Binary(Operator::Less, number(seed, 0), number(seed, 1));
    Exp::If(test, branch(1), branch(2))
}

fn lets(left: i64, seed: i64) -> Exp {
    let of_numbers = |operator| Simple::Binary(operator, number(seed, 0), number(seed, 1));
    if left == 0 {
        return Exp::Result(of_numbers(Operator::Add));
    }
    let (a_number, a_truth) = (digit(seed, 3) % 6, 6 + digit(seed, 3) % 2);
    let of_truths = |operator| Simple::Binary(operator, Atom::Variable(6), Atom::Variable(7));
    let (name, simple) = match digit(seed, 2) % 8 {
        0 => (a_number, Simple::Negate(number(seed, 0))),
        1 => (a_number, of_numbers(Operator::Subtract)),
        2 => (a_truth, of_numbers(Operator::Less)),
        3 => (a_truth, of_numbers(Operator::Equal)),
        4 if digit(seed, 0) % 2 == 0 => (a_truth, of_truths(Operator::And)),
        4 => (a_truth, of_truths(Operator::Or)),
        5 => (a_truth, Simple::Not(Atom::Variable(6 + digit(seed, 0) % 2))),
        _ => (a_number, of_numbers(Operator::Add)),
    };
    Exp::Let(name, simple, Box::new(lets(left - 1, step(seed))))
}

fn weight(instruction: &Instruction) -> i64 {
    let of = |operand| match operand {
        Operand::Immediate(n) => n,
        Operand::Rax => 1,
        Operand::Stack(offset) => -offset,
        Operand::Named(_) => panic!("a variable has no home"),
    };
    match *instruction {
        Instruction::Retq => 1,
        Instruction::Jump(label) | Instruction::JumpIf(_, label) => label,
        Instruction::Two(_, from, to) => of(from) + 3 * of(to),
        Instruction::Negq(target) => 5 * of(target),
        Instruction::Set(_, target) => 7 * of(target),
    }
}

fn main() {
    peers::run(|_, size| {
        let program = peers::keep(generate(size, size));
        let mut total = 0;
        let blocks = peers::timed(|| compile(program));
        blocks.for_each(&mut |label, code| total += label + code.iter().map(weight).sum::<i64>());
        total
    });
}
