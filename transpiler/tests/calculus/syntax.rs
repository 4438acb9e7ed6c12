//! The calculus's programs, and what they mean when locations are ignored.

use std::collections::BTreeMap;

/// Variables, locations and regions are numbered together.
pub type Name = usize;
pub type Type = usize;

pub struct Program {
    /// For each type, for each constructor, its fields. As in the paper, there are no scalars.
    pub types: Vec<Vec<Vec<Type>>>,
    /// The last takes no arguments, and is the entry point.
    pub functions: Vec<Function>,
}

pub struct Function {
    pub params: Vec<(Name, Type)>,
    pub result: (Name, Type),
    pub body: Expr,
}

pub enum Expr {
    Var(Name),
    /// A function, the location of its result, and its arguments.
    Apply(usize, Name, Vec<Name>),
    Construct(Tag, Name, Vec<Name>),
    /// `let var : _ @ location = bound in body`
    Let(Name, Name, Box<Expr>, Box<Expr>),
    LetLoc(Name, Place, Box<Expr>),
    LetRegion(Name, Box<Expr>),
    /// For each constructor, its fields and its arm.
    Case(Name, Vec<(Vec<Name>, Expr)>),
}

pub enum Place {
    Start(Name),
    /// `l + 1`
    AfterTag(Name),
    /// `after (T @ l)`, named by the variable that has that type.
    After(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    pub ty: Type,
    pub index: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree(pub Tag, pub Vec<Tree>);

impl Tree {
    pub fn tags(&self) -> Vec<Tag> {
        let below = self.1.iter().flat_map(Tree::tags);
        std::iter::once(self.0).chain(below).collect()
    }
}

impl Program {
    pub fn fields(&self, tag: Tag) -> &[Type] {
        &self.types[tag.ty][tag.index]
    }

    pub fn entry(&self) -> &Function {
        &self.functions[self.functions.len() - 1]
    }

    /// The program's value, unless that takes more steps than `fuel`.
    pub fn meaning(&self, mut fuel: usize) -> Option<Tree> {
        self.evaluate(&self.entry().body, &mut BTreeMap::new(), &mut fuel)
    }

    fn evaluate(
        &self,
        expr: &Expr,
        vars: &mut BTreeMap<Name, Tree>,
        fuel: &mut usize,
    ) -> Option<Tree> {
        *fuel = fuel.checked_sub(1)?;
        match expr {
            Expr::Var(var) => Some(vars[var].clone()),
            Expr::Apply(function, _, args) => {
                let Function { params, body, .. } = &self.functions[*function];
                let bound = params
                    .iter()
                    .zip(args)
                    .map(|(param, arg)| (param.0, vars[arg].clone()));
                self.evaluate(body, &mut bound.collect(), fuel)
            }
            Expr::Construct(tag, _, fields) => Some(Tree(
                *tag,
                fields.iter().map(|field| vars[field].clone()).collect(),
            )),
            Expr::Let(var, _, bound, body) => {
                let value = self.evaluate(bound, vars, fuel)?;
                vars.insert(*var, value);
                self.evaluate(body, vars, fuel)
            }
            Expr::LetLoc(.., body) | Expr::LetRegion(_, body) => self.evaluate(body, vars, fuel),
            Expr::Case(var, arms) => {
                let Tree(tag, values) = vars[var].clone();
                let (fields, body) = &arms[tag.index];
                vars.extend(fields.iter().copied().zip(values));
                self.evaluate(body, vars, fuel)
            }
        }
    }
}
