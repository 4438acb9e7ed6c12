//! Expressions of a wanted type. Each is an atom or is in brackets.

use super::{Generator, Ty};

impl Generator {
    pub(super) fn expression(&mut self, ty: &Ty, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.leaf(ty);
        };
        let made = match self.weighted(&[20, 42, 7, 7, 14, 10]) {
            0 => self
                .find(|entry| entry.ty == *ty)
                .map(|index| self.take(index)),
            1 => None,
            2 => Some(self.conditional(ty, depth)),
            3 => Some(self.local(ty, depth)),
            4 => self.inspection(ty, depth),
            _ => self.call(ty, depth),
        };
        made.unwrap_or_else(|| self.construction(ty, depth))
    }

    /// Mostly something unused that is at hand.
    pub(super) fn part(&mut self, ty: &Ty, depth: u32) -> String {
        match self.find(|entry| entry.ty == *ty && !entry.is_used) {
            Some(index) if self.chance(75) => self.take(index),
            _ => self.expression(ty, depth),
        }
    }

    fn leaf(&mut self, ty: &Ty) -> String {
        if let Some(index) = self.find(|entry| entry.ty == *ty)
            && self.chance(90)
        {
            return self.take(index);
        }
        let number = self.rng.u8(..);
        match ty {
            Ty::Int => format!("({} :: Int)", number % 20),
            Ty::Bool => (if number < 128 { "True" } else { "False" }).to_owned(),
            Ty::Char => format!("'\\{}'", u32::from(number) * 9),
            Ty::Byte => format!("({number} :: Word8)"),
            Ty::Double => format!("({number}.25 :: Double)"),
            Ty::Integer => format!("({number} :: Integer)"),
            Ty::Unit => "()".to_owned(),
            Ty::Data(data) => self.constructor(*data, 0, 0),
            Ty::Either(left, _) => format!("(Left {} :: {})", self.leaf(left), self.spell(ty)),
            Ty::List(_) => format!("([] :: {})", self.spell(ty)),
            Ty::Maybe(_) => format!("(Nothing :: {})", self.spell(ty)),
            Ty::Pair(..) | Ty::Function(..) => self.construction(ty, 0),
        }
    }

    pub(super) fn construction(&mut self, ty: &Ty, depth: u32) -> String {
        match ty {
            Ty::Int => self.arithmetic(depth),
            Ty::Bool => self.condition(depth),
            Ty::Char => format!(
                "(toEnum ({} `mod` 2000) :: Char)",
                self.part(&Ty::Int, depth)
            ),
            Ty::Byte => format!("(fromIntegral {} :: Word8)", self.part(&Ty::Int, depth)),
            Ty::Double => format!(
                "(fromIntegral ({} `mod` 999) / 4 :: Double)",
                self.part(&Ty::Int, depth)
            ),
            Ty::Integer => format!(
                "(toInteger {} * 98765432109876543)",
                self.part(&Ty::Int, depth)
            ),
            &Ty::Data(data) => {
                let index = match self.scope.matched.filter(|&(matched, _)| matched == data) {
                    Some((_, index)) if self.chance(60) => index,
                    _ => self.rng.usize(..self.data[data].len()),
                };
                self.constructor(data, index, depth)
            }
            Ty::Unit => self.leaf(ty),
            Ty::Either(left, right) => {
                let (side, inner) = if self.chance(30) {
                    ("Left", left)
                } else {
                    ("Right", right)
                };
                format!("({side} {} :: {})", self.part(inner, depth), self.spell(ty))
            }
            Ty::List(item) => self.list(item, depth),
            Ty::Maybe(item) => format!("(Just {})", self.part(item, depth)),
            Ty::Pair(a, b) => {
                let separator = if depth > 0 && self.chance(20) {
                    " ∥"
                } else {
                    ","
                };
                format!(
                    "({}{separator} {})",
                    self.part(a, depth),
                    self.part(b, depth)
                )
            }
            Ty::Function(param, result) => self.lambda(&[param], result, depth),
        }
    }

    pub(super) fn constructor(&mut self, data: usize, index: usize, depth: u32) -> String {
        let constructor = self.data[data][index].clone();
        let fields = constructor
            .fields
            .iter()
            .map(|field| format!(" {}", self.part(field, depth)));
        format!("({}{})", constructor.name, fields.collect::<String>())
    }

    pub(super) fn lambda(&mut self, params: &[&Ty], result: &Ty, depth: u32) -> String {
        self.nested(|this| {
            let names: Vec<String> = params.iter().map(|ty| this.bind(ty, true)).collect();
            let ty = params
                .iter()
                .rfold(result.clone(), |ty, &param| param.clone().to(ty));
            let body = this.expression(result, depth);
            format!("((\\{} -> {body}) :: {})", names.join(" "), this.spell(&ty))
        })
    }

    /// A function that is applied to each element of a list.
    pub(super) fn mapped(&mut self, params: &[&Ty], result: &Ty) -> String {
        self.repeated(|this| this.lambda(params, result, 1))
    }

    fn arithmetic(&mut self, depth: u32) -> String {
        if self.chance(20)
            && let Some(index) = self.find(|entry| entry.ty != Ty::Int)
        {
            let ty = self.scope.entries[index].ty.clone();
            let value = self.reading(|this| this.take(index));
            return self.digest(&ty, &value);
        }
        let (a, b) = (self.part(&Ty::Int, depth), self.part(&Ty::Int, depth));
        match self.weighted(&[6, 4, 2, 1, 1]) {
            0 => format!("({a} + {b})"),
            1 => format!("({a} * 3 + {b})"),
            2 => format!("({a} - {b})"),
            3 => format!("(max {a} {b})"),
            _ => format!("({a} `div` 3 + {b} `mod` 7)"),
        }
    }

    pub(super) fn condition(&mut self, depth: u32) -> String {
        self.reading(
            |this| match this.weighted(&[12, 6, 2, 2, u32::from(this.is_ordered())]) {
                0 => format!("(even {})", this.part(&Ty::Int, depth)),
                1 => format!(
                    "({} < {})",
                    this.part(&Ty::Int, depth),
                    this.part(&Ty::Int, 0)
                ),
                2 => format!(
                    "({} && {})",
                    this.part(&Ty::Bool, 1),
                    this.part(&Ty::Bool, depth)
                ),
                3 => format!(
                    "(not {} || {})",
                    this.part(&Ty::Bool, 1),
                    this.part(&Ty::Bool, depth)
                ),
                _ => {
                    let (data, operator) =
                        (this.any_data(), this.rng.choice(["==", "<="]).unwrap());
                    format!(
                        "({} {operator} {})",
                        this.part(&data, 0),
                        this.part(&data, 0)
                    )
                }
            },
        )
    }

    fn list(&mut self, item: &Ty, depth: u32) -> String {
        let list = item.clone().list();
        let other = match self.find(|entry| matches!(entry.ty, Ty::List(_))) {
            Some(index) => self.scope.entries[index].ty.clone(),
            None => list.clone(),
        };
        let Ty::List(element) = &other else {
            unreachable!("a list was asked for")
        };
        match self.weighted(&[8, 3, 6, 4, 2, 2, 2, 2, 1]) {
            0 => format!("({} : {})", self.part(item, depth), self.part(&list, depth)),
            1 => format!("[{}, {}]", self.part(item, depth), self.part(item, depth)),
            2 => format!(
                "({} ++ {})",
                self.part(&list, depth),
                self.part(&list, depth)
            ),
            3 => format!(
                "(map {} {})",
                self.mapped(&[element], item),
                self.part(&other, depth)
            ),
            4 => format!(
                "(filter {} {})",
                self.mapped(&[item], &Ty::Bool),
                self.part(&list, depth)
            ),
            5 => {
                let function = self.rng.choice(["reverse", "take 2", "drop 1"]).unwrap();
                format!("({function} {})", self.part(&list, depth))
            }
            6 => {
                let last = self.part(&Ty::Int, 0);
                self.repeated(|this| {
                    let counter = this.bind(&Ty::Int, false);
                    format!(
                        "[{} | {counter} <- [0 .. {last} `mod` 3]]",
                        this.expression(item, 1)
                    )
                })
            }
            7 => format!(
                "(concatMap {} {})",
                self.mapped(&[element], &list),
                self.part(&other, depth)
            ),
            _ => {
                let function = self.mapped(&[&Ty::Int, element], item);
                format!("(zipWith {function} [1 .. 9] {})", self.part(&other, depth))
            }
        }
    }

    fn conditional(&mut self, ty: &Ty, depth: u32) -> String {
        let condition = self.condition(depth.min(1));
        let branches = self.branches(2, |this, _| this.expression(ty, depth));
        format!("(if {condition} then {} else {})", branches[0], branches[1])
    }

    fn local(&mut self, ty: &Ty, depth: u32) -> String {
        let bound = if self.chance(50) {
            ty.clone()
        } else {
            self.any_type()
        };
        let (value, is_once) = self.tracking(|this| this.expression(&bound, depth));
        let bang = if self.chance(50) { "!" } else { "" };
        self.nested(|this| {
            let name = this.bind(&bound, is_once);
            format!(
                "(let {{ {bang}{name} = {value} }} in {})",
                this.construction(ty, depth)
            )
        })
    }

    fn call(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let callable = self
            .functions
            .iter()
            .filter(|it| it.result == *ty && !it.is_costly);
        let callee = self.rng.choice(callable.cloned().collect::<Vec<_>>())?;
        self.scope.has_called = true;
        let arguments = self.arguments(&callee.params, depth.min(1), ty.is_scalar());
        Some(format!("({}{arguments})", callee.name))
    }
}
