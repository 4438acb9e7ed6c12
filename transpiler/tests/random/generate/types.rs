//! Random data types, and a digest by which any value is observed.

use super::Generator;

#[derive(Clone, PartialEq)]
pub enum Ty {
    Int,
    Bool,
    Char,
    Byte,
    Double,
    Integer,
    Unit,
    Data(usize),
    List(Box<Ty>),
    Maybe(Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
    Either(Box<Ty>, Box<Ty>),
    Function(Box<Ty>, Box<Ty>),
}

impl Ty {
    pub fn list(self) -> Ty {
        Ty::List(Box::new(self))
    }

    pub fn maybe(self) -> Ty {
        Ty::Maybe(Box::new(self))
    }

    pub fn with(self, second: Ty) -> Ty {
        Ty::Pair(Box::new(self), Box::new(second))
    }

    pub fn or(self, right: Ty) -> Ty {
        Ty::Either(Box::new(self), Box::new(right))
    }

    pub fn to(self, result: Ty) -> Ty {
        Ty::Function(Box::new(self), Box::new(result))
    }

    pub fn is_scalar(&self) -> bool {
        matches!(
            self,
            Ty::Int | Ty::Bool | Ty::Char | Ty::Byte | Ty::Double | Ty::Unit
        )
    }

    fn holds_function(&self) -> bool {
        match self {
            Ty::List(inner) | Ty::Maybe(inner) => inner.holds_function(),
            Ty::Pair(a, b) | Ty::Either(a, b) => a.holds_function() || b.holds_function(),
            other => matches!(other, Ty::Function(..)),
        }
    }
}

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<Ty>,
}

impl Generator {
    /// The first constructor of each type holds only scalars and earlier types, so every type has a small value.
    pub(super) fn declare_types(&mut self) {
        self.data = vec![Vec::new(); 1 + self.weighted(&[14, 5, 1])];
        for own in 0..self.data.len() {
            let is_record = own > 0 && self.chance(35);
            let count = if is_record {
                1
            } else {
                2 + self.weighted(&[6, 4, 1])
            };
            for index in 0..count {
                let mut fields: Vec<Ty> = (0..self.weighted(&[3, 5, 2]))
                    .map(|_| self.scalar())
                    .collect();
                for _ in (0..1 + self.weighted(&[4, 5, 1])).filter(|_| index > 0) {
                    fields.push(self.field(own));
                }
                for _ in (0..self.rng.usize(1..=2)).filter(|_| is_record) {
                    fields.push(Ty::Data(self.rng.usize(..own)));
                }
                self.rng.shuffle(&mut fields);
                let name = format!("{}{own}_{}", char::from(b'A' + index as u8), self.seed);
                self.data[own].push(Constructor { name, fields });
            }
        }
        for own in 0..self.data.len() {
            let constructors = self.data[own].iter().map(|Constructor { name, fields }| {
                (fields.iter()).fold(name.clone(), |text, field| {
                    format!("{text} {}", self.spell(field))
                })
            });
            let constructors = constructors.collect::<Vec<_>>().join(" | ");
            let deriving = if self.is_ordered() {
                " deriving (Eq, Ord)"
            } else {
                ""
            };
            self.line(&format!(
                "data {} = {constructors}{deriving}",
                self.spell(&Ty::Data(own))
            ));
        }
    }

    pub(super) fn is_ordered(&self) -> bool {
        let mut fields = self.data.iter().flatten().flat_map(|it| &it.fields);
        !fields.any(Ty::holds_function)
    }

    pub(super) fn scalar(&mut self) -> Ty {
        let scalars = [
            Ty::Int,
            Ty::Bool,
            Ty::Char,
            Ty::Byte,
            Ty::Double,
            Ty::Integer,
            Ty::Unit,
        ];
        scalars[self.weighted(&[24, 3, 2, 2, 1, 1, 1])].clone()
    }

    pub(super) fn any_data(&mut self) -> Ty {
        Ty::Data(self.rng.usize(..self.data.len()))
    }

    fn field(&mut self, own: usize) -> Ty {
        let data = if self.chance(65) {
            Ty::Data(own)
        } else {
            self.any_data()
        };
        match self.weighted(&[36, 5, 2, 2, 2, 1, 1, 1]) {
            0 => data,
            1 => data.list(),
            2 => data.maybe(),
            3 => self.scalar().with(data),
            4 => self.scalar().list(),
            5 => self.scalar().with(data).list(),
            6 => self.scalar().or(data),
            _ => Ty::Int.to(Ty::Int),
        }
    }

    pub(super) fn any_type(&mut self) -> Ty {
        let data = self.any_data();
        match self.weighted(&[8, 10, 2, 2, 2, 1, 1, 1, 1, 1]) {
            0 => self.scalar(),
            1 => data,
            2 => Ty::Int.list(),
            3 => data.list(),
            4 => data.with(self.any_type()),
            5 => self.any_type().maybe(),
            6 => Ty::Int.to(data),
            7 => data.clone().to(data),
            8 => self.any_type().or(data),
            _ => Ty::Int.to(Ty::Int),
        }
    }

    pub(super) fn spell(&self, ty: &Ty) -> String {
        match ty {
            Ty::Int => "Int".to_owned(),
            Ty::Bool => "Bool".to_owned(),
            Ty::Char => "Char".to_owned(),
            Ty::Byte => "Word8".to_owned(),
            Ty::Double => "Double".to_owned(),
            Ty::Integer => "Integer".to_owned(),
            Ty::Unit => "()".to_owned(),
            Ty::Either(a, b) => format!("(Either {} {})", self.spell(a), self.spell(b)),
            Ty::Data(index) => format!("T{index}_{}", self.seed),
            Ty::List(item) => format!("[{}]", self.spell(item)),
            Ty::Maybe(item) => format!("(Maybe {})", self.spell(item)),
            Ty::Pair(a, b) => format!("({}, {})", self.spell(a), self.spell(b)),
            Ty::Function(a, b) => format!("({} -> {})", self.spell(a), self.spell(b)),
        }
    }

    /// An `Int` that depends on all of `value`.
    pub(super) fn digest(&mut self, ty: &Ty, value: &str) -> String {
        let [a, b] = [self.variable(), self.variable()];
        match ty {
            Ty::Int => value.to_owned(),
            Ty::Bool | Ty::Char | Ty::Byte | Ty::Unit => format!("(fromEnum {value})"),
            Ty::Double => format!("(truncate ({value} * 4) :: Int)"),
            Ty::Integer => format!("(fromInteger ({value} `mod` 1000003) :: Int)"),
            Ty::Data(index) => format!("(digest{index}_{} 1 {value})", self.seed),
            Ty::List(item) => {
                format!(
                    "(foldl (\\{a} {b} -> {a} * 31 + {}) 7 {value})",
                    self.digest(item, &b)
                )
            }
            Ty::Maybe(item) => format!("(maybe 5 (\\{a} -> {}) {value})", self.digest(item, &a)),
            Ty::Pair(first, second) => {
                let (first, second) = (self.digest(first, &a), self.digest(second, &b));
                format!("(case {value} of {{ ({a}, {b}) -> {first} * 17 + {second} }})")
            }
            Ty::Either(left, right) => {
                let (left, right) = (self.digest(left, &a), self.digest(right, &b));
                format!("(either (\\{a} -> 3 - {left}) (\\{b} -> {right}) {value})")
            }
            Ty::Function(param, result) => {
                let sample = self.sample(param);
                self.digest(result, &format!("({value} {sample})"))
            }
        }
    }

    /// A small value that names no variable.
    fn sample(&mut self, ty: &Ty) -> String {
        let outer = std::mem::take(&mut self.scope);
        let sample = self.expression(ty, 0);
        self.scope = outer;
        sample
    }

    /// These pass a total along, which spares rustc the forking twin of each.
    pub(super) fn digests(&mut self) {
        for own in 0..self.data.len() {
            let name = format!("digest{own}_{}", self.seed);
            self.line(&format!(
                "{name} :: Int -> {} -> Int",
                self.spell(&Ty::Data(own))
            ));
            for (index, constructor) in self.data[own].clone().into_iter().enumerate() {
                let (mut pattern, mut sum) = (constructor.name, format!("total * 5 + {index}"));
                for (field, weight) in constructor.fields.iter().zip((3..).step_by(2)) {
                    let variable = self.variable();
                    sum = match field {
                        Ty::Data(data) => format!("digest{data}_{} ({sum}) {variable}", self.seed),
                        _ => format!("{sum} + {weight} * {}", self.digest(field, &variable)),
                    };
                    pattern = format!("{pattern} {variable}");
                }
                self.line(&format!("{name} total ({pattern}) = {sum}"));
            }
        }
    }
}
