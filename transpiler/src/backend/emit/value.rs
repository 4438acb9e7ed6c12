//! Expressions. Operands are put in parentheses, and prettyplease keeps those that matter.

use super::body::Body;
use super::format::visible;
use super::names::ident;
use super::tidy::FLOAT_CONSTANTS;
use super::types::{scalar_type, stored};
use crate::backend::layout::small_integer;
use crate::backend::local::{Atom, Function, Type, Value};
use crate::ir::{ConId, FnId, Literal, Operator, Prim, RuntimeFn, Scalar, Var};
use proc_macro2::TokenStream;
use quote::quote;

impl Body<'_> {
    /// A variable as a value, without its location.
    pub fn value(&self, var: Var) -> TokenStream {
        let name = self.name(var);
        if self.is_located(var) {
            quote!(#name.get())
        } else {
            name
        }
    }

    /// A variable for a function that reads it to its end.
    pub fn located(&self, var: Var) -> TokenStream {
        let name = self.name(var);
        if self.is_located(var) {
            name
        } else {
            quote!(#name.at())
        }
    }

    fn is_located(&self, var: Var) -> bool {
        self.function.ends_at.contains_key(&var) && self.function.type_of(var).is_some()
    }

    /// A literal `shows_type` where nothing else tells rustc.
    pub fn atom(&self, atom: Atom, shows_type: bool) -> TokenStream {
        match atom {
            Atom::Var(var) if self.function.type_of(var) == Some(&Type::unit()) => quote!(()),
            Atom::Var(var) if shows_type && self.typed_code.contains_key(&var) => {
                self.typed_code[&var].clone()
            }
            Atom::Var(var) => self.value(var),
            Atom::Literal(value) => literal(value, shows_type),
            Atom::Unit => quote!(()),
        }
    }

    /// Whether rustc can tell its type with no literal showing one.
    pub fn has_own_type(&self, atom: Atom) -> bool {
        match atom {
            Atom::Var(var) => {
                !self.inlined.contains(&var)
                    || !matches!(self.function.type_of(var), Some(Type::Tuple(_)))
            }
            Atom::Literal(value) => matches!(value, Literal::Bool(_) | Literal::Char(_)),
            Atom::Unit => true,
        }
    }

    pub fn atoms(&self, atoms: &[Atom], show_types: bool) -> Vec<TokenStream> {
        atoms
            .iter()
            .map(|&atom| self.atom(atom, show_types))
            .collect()
    }

    pub fn expression(&self, var: Var, value: &Value) -> TokenStream {
        let ty = self.function.type_of(var).expect("a `let` binds a value");
        match value {
            Value::Integer(value) => match (small_integer(value), value.to_string()) {
                (Some(small), _) => {
                    let small = literal(Literal::Int(Scalar::I64, small.into()), false);
                    quote!(Integer::small(#small))
                }
                (None, digits) => quote!(Integer::literal(heap, #digits)),
            },
            Value::Text(text) => self.text(text, ty),
            Value::Prim(Prim::Operator(operator), args) => self.operator(*operator, args, ty),
            Value::Prim(Prim::Runtime(prim), args) => self.primitive(prim, args, ty),
            Value::Construct(con, fields) => self.construct(*con, self.atoms(fields, false)),
            Value::Tuple(parts) => stored(self.atoms(parts, true)),
            Value::Attempt(facade, args) => self.attempt(*facade, args, ty),
            Value::Spent { values, is_costly } => {
                let splits = if *is_costly {
                    quote!(splits_within(budget))
                } else {
                    quote!(splits())
                };
                let values = values.iter().map(|&value| self.name(value));
                quote!(budget.is_spent() #(|| !#values.#splits)*)
            }
        }
    }

    fn text(&self, text: &str, ty: &Type) -> TokenStream {
        let text = string(text);
        match ty {
            Type::Data(list) => {
                let list = &self.emitter.names.data(*list).name;
                quote!(text!(#list, #text))
            }
            Type::Vector(element) if **element == Type::Scalar(Scalar::Char) => {
                quote!(Vector::from_text(heap, #text))
            }
            _ => quote!(Vector::from_slice(heap, #text.as_bytes())),
        }
    }

    pub fn constructor(&self, con: ConId) -> TokenStream {
        let (ty, name) = (
            &self.emitter.names.data(con.data).name,
            self.emitter.names.constructor(con),
        );
        quote!(#ty::#name)
    }

    /// A plain value, or its pattern.
    pub fn plain(&self, con: ConId, fields: &[TokenStream]) -> TokenStream {
        let (program, names, path) = (
            self.emitter.program,
            self.emitter.names.data(con.data),
            self.constructor(con),
        );
        if program.layouts.is_struct(&program.types, con.data) {
            let (ty, labels) = (&names.name, &names.fields[0]);
            quote!(#ty { #(#labels: #fields),* })
        } else if fields.is_empty() {
            path
        } else {
            quote!(#path(#(#fields),*))
        }
    }

    fn construct(&self, con: ConId, fields: Vec<TokenStream>) -> TokenStream {
        let (layouts, path) = (&self.emitter.program.layouts, self.constructor(con));
        if !layouts.is_packed(con.data) {
            return self.plain(con, &fields);
        }
        let head = stored(fields);
        if layouts.construction_allocates(con) {
            quote!(heap.alloc(#path, #head))
        } else {
            quote!(#path.value())
        }
    }

    fn attempt(&self, facade: FnId, args: &[Atom], ty: &Type) -> TokenStream {
        let &Type::Data(data) = ty else {
            unreachable!("an attempt gives a failure or a result")
        };
        let heap = self.emitter.program.functions[facade]
            .allocates
            .then(|| quote!(heap));
        let (name, args) = (
            self.emitter.names.function(facade),
            self.atoms(args, false).into_iter().chain(heap),
        );
        let failed = self.construct(ConId { data, index: 0 }, vec![quote!(failure)]);
        let succeeded = self.construct(ConId { data, index: 1 }, vec![quote!(result)]);
        quote!(match rt::attempt(|| #name(#(#args),*)) { Ok(result) => #succeeded, Err(failure) => #failed })
    }

    fn primitive(&self, prim: &RuntimeFn, args: &[Atom], result: &Type) -> TokenStream {
        let has_twin = |arg: Atom| {
            args.iter().any(|&other| {
                other.var().is_some()
                    && type_of(self.function, other) == type_of(self.function, arg)
            })
        };
        let operands = args.iter().map(|&arg| self.atom(arg, !has_twin(arg)));
        let stored_type = match prim.path {
            "file::read" => Some(result.clone()),
            "file::write" => args.last().map(|&value| type_of(self.function, value)),
            _ => None,
        };
        let description = stored_type.map(|ty| {
            self.emitter
                .program
                .layouts
                .describe(&self.emitter.program.types, &ty)
        });
        let args = prim
            .allocates
            .then(|| quote!(heap))
            .into_iter()
            .chain(operands)
            .chain(description.map(|text| string(&text)));
        let path = prim.path.split("::").map(ident);
        quote!(rt #(::#path)*(#(#args),*))
    }

    fn operator(&self, operator: Operator, args: &[Atom], result: &Type) -> TokenStream {
        let Type::Scalar(scalar) = type_of(self.function, args[0]) else {
            unreachable!("operators take scalars")
        };
        let (mut first, mut second) = (args[0], args[args.len() - 1]);
        let wraps = !matches!(scalar, Scalar::F32 | Scalar::F64);
        let commutes = matches!(operator, Operator::Eq | Operator::Ne)
            || wraps && matches!(operator, Operator::Add | Operator::Mul);
        if commutes && first.var().is_none() {
            (first, second) = (second, first);
        }
        let is_receiver = wraps && operator == Operator::Sub;
        let (a, b) = (
            self.atom(first, is_receiver || second.var().is_none()),
            self.atom(second, false),
        );
        let partial = (!wraps).then(|| quote!(#[partial]));
        match operator {
            Operator::Add if wraps => quote!((#a).wrapping_add(#b)),
            Operator::Sub if wraps => quote!((#a).wrapping_sub(#b)),
            Operator::Mul if wraps => quote!((#a).wrapping_mul(#b)),
            Operator::Negate if wraps => quote!((#a).wrapping_neg()),
            Operator::Add => quote!((#a) + (#b)),
            Operator::Sub => quote!((#a) - (#b)),
            Operator::Mul => quote!((#a) * (#b)),
            Operator::Negate => quote!(-(#a)),
            Operator::Divide => quote!((#a) / (#b)),
            Operator::Eq => quote!((#a) == (#b)),
            Operator::Ne => quote!((#a) != (#b)),
            Operator::Lt if scalar == Scalar::Bool => quote!(!(#a) & (#b)),
            Operator::Le if scalar == Scalar::Bool => quote!(!(#a) | (#b)),
            Operator::Gt if scalar == Scalar::Bool => quote!((#a) & !(#b)),
            Operator::Ge if scalar == Scalar::Bool => quote!((#a) | !(#b)),
            Operator::Lt => quote!(#partial ((#a) < (#b))),
            Operator::Le => quote!(#partial ((#a) <= (#b))),
            Operator::Gt => quote!(#partial ((#a) > (#b))),
            Operator::Ge => quote!(#partial ((#a) >= (#b))),
            Operator::And => quote!((#a) & (#b)),
            Operator::Or => quote!((#a) | (#b)),
            Operator::Xor => quote!((#a) ^ (#b)),
            Operator::Not => quote!(!(#a)),
            Operator::Convert => convert(a, scalar, result),
        }
    }
}

fn convert(value: TokenStream, from: Scalar, to: &Type) -> TokenStream {
    let &Type::Scalar(to) = to else {
        unreachable!("operators give scalars")
    };
    let ty = scalar_type(to);
    match (from, to) {
        _ if from == to => value,
        (Scalar::Char | Scalar::Bool, Scalar::F32 | Scalar::F64) => quote!((#value) as u32 as #ty),
        _ => quote!((#value) as #ty),
    }
}

fn type_of(function: &Function, atom: Atom) -> Type {
    match atom {
        Atom::Var(var) => function.type_of(var).cloned().unwrap_or_else(Type::unit),
        Atom::Literal(value) => Type::Scalar(value.scalar()),
        Atom::Unit => Type::unit(),
    }
}

/// Whether a primitive is generic in a result that its operands do not determine.
pub fn needs_annotation(function: &Function, var: Var, prim: Prim, args: &[Atom]) -> bool {
    let Prim::Runtime(prim) = prim else {
        return false;
    };
    let result = type_of(function, Atom::Var(var));
    let determines = |&arg: &Atom| {
        let ty = type_of(function, arg);
        ty == result || matches!(ty, Type::Vector(element) if *element == result)
    };
    let is_concrete = matches!(result, Type::Scalar(_) | Type::Integer) || result == Type::unit();
    matches!(prim.path, "failure::resume" | "file::read")
        || !is_concrete && !args.iter().any(determines)
}

pub fn literal(value: Literal, shows_type: bool) -> TokenStream {
    let ty = scalar_type(value.scalar());
    let digits = match value {
        Literal::Bool(value) => return quote!(#value),
        Literal::Char(value) => return visible(proc_macro2::Literal::character(value)),
        Literal::Int(Scalar::I64, value) if value == i64::MIN.into() => return quote!(i64::MIN),
        Literal::Int(Scalar::I64, value) if value == i64::MAX.into() => return quote!(i64::MAX),
        Literal::Int(_, value) => in_thousands(value),
        Literal::F32(bits) => format!("{:?}", f32::from_bits(bits)),
        Literal::F64(bits) => format!("{:?}", f64::from_bits(bits)),
    };
    let is_exactly = |known: f64| {
        value == Literal::F64(known.to_bits()) || value == Literal::F32((known as f32).to_bits())
    };
    if let Some((name, _)) = FLOAT_CONSTANTS.iter().find(|known| is_exactly(known.1)) {
        let name = ident(name);
        return quote!(std::#ty::consts::#name);
    }
    match digits.as_str() {
        "NaN" => quote!(#ty::NAN),
        "inf" => quote!(#ty::INFINITY),
        "-inf" => quote!(#ty::NEG_INFINITY),
        _ if shows_type => format!("{digits}_{ty}")
            .parse()
            .expect("a number is a token"),
        _ => digits.parse().expect("a number is a token"),
    }
}

fn in_thousands(value: i128) -> String {
    let mut text = value.to_string();
    let digits = text.trim_start_matches('-').len();
    let (end, groups) = (text.len(), if digits > 5 { (digits - 1) / 3 } else { 0 });
    (1..=groups).for_each(|group| text.insert(end - 3 * group, '_'));
    text
}

pub fn string(text: &str) -> TokenStream {
    visible(proc_macro2::Literal::string(text))
}
