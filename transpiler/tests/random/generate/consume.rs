//! Expressions that take apart something that is at hand.

use super::scope::Source;
use super::{Generator, Ty};

impl Generator {
    pub(super) fn inspection(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let index = self.find(|entry| !entry.ty.is_scalar() && entry.ty != Ty::Integer)?;
        Some(self.inspect(index, ty, depth))
    }

    pub(super) fn inspect(&mut self, index: usize, ty: &Ty, depth: u32) -> String {
        let entry = self.scope.entries[index].clone();
        let value = self.take(index);
        let arms = match &entry.ty {
            Ty::Function(param, result) => {
                let (argument, is_once) = self.tracking(|this| this.part(param, 0));
                return self.nested(|this| {
                    let name = this.bind(result, is_once || entry.is_once);
                    format!(
                        "(let {{ {name} = {value} {argument} }} in {})",
                        this.part(ty, depth)
                    )
                });
            }
            Ty::List(item) if self.chance(60) => return self.fold(&value, item, ty),
            Ty::List(item) => vec![
                ("[]".to_owned(), vec![]),
                ("(:)".to_owned(), vec![(**item).clone(), entry.ty.clone()]),
            ],
            Ty::Maybe(item) => vec![
                ("Nothing".to_owned(), vec![]),
                ("Just".to_owned(), vec![(**item).clone()]),
            ],
            Ty::Either(a, b) => vec![
                ("Left".to_owned(), vec![(**a).clone()]),
                ("Right".to_owned(), vec![(**b).clone()]),
            ],
            Ty::Pair(a, b) => vec![("(,)".to_owned(), vec![(**a).clone(), (**b).clone()])],
            &Ty::Data(data) => {
                let constructor = self.rng.choice(self.data[data].clone()).unwrap();
                vec![
                    (constructor.name, constructor.fields),
                    ("_".to_owned(), vec![]),
                ]
            }
            _ => unreachable!("a scalar has no parts"),
        };
        let arms = self.branches(arms.len(), |this, arm| {
            let (name, fields) = &arms[arm];
            // With no parts bound, the whole may be kept instead.
            if let (Source::Variable(whole), true) = (&entry.source, fields.is_empty()) {
                this.enter(&entry.ty, whole, entry.is_once);
            }
            let binders = fields
                .iter()
                .map(|field| format!(" {}", this.bind(field, entry.is_once)));
            let binders: String = binders.collect();
            format!("{name}{binders} -> {}", this.part(ty, depth))
        });
        format!("(case {value} of {{ {} }})", arms.join("; "))
    }

    fn fold(&mut self, list: &str, item: &Ty, ty: &Ty) -> String {
        let start = self.part(ty, 0);
        match self.weighted(&[
            2,
            2,
            2 * u32::from(*ty == Ty::Int),
            2 * u32::from(*ty == Ty::Bool),
        ]) {
            0 => format!("(foldl {} {start} {list})", self.mapped(&[ty, item], ty)),
            1 => format!("(foldr {} {start} {list})", self.mapped(&[item, ty], ty)),
            2 => format!("({start} + sum (map {} {list}))", self.mapped(&[item], ty)),
            _ => format!("({start} /= any {} {list})", self.mapped(&[item], ty)),
        }
    }
}
