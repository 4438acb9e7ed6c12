//! The top-level functions of a program.

use super::effects::Monad;
use super::scope::{Param, Scope, Signature, Source};
use super::{Generator, Ty};

/// Functions that call each other, one for each data type.
struct Traversal {
    names: Vec<String>,
    results: Vec<Ty>,
    monad: Option<Monad>,
    /// These come before the value that is traversed.
    extras: Vec<Param>,
}

impl Generator {
    /// For each data type, a function from a depth and a seed to a value.
    pub(super) fn builders(&mut self) {
        let names: Vec<String> = (0..self.data.len())
            .map(|_| self.function_name("build"))
            .collect();
        let params = vec![Param::Counter(5), Param::Shared(Ty::Int)];
        let mut signatures = Vec::new();
        for (own, name) in names.iter().enumerate() {
            self.start(name, &params, &Ty::Data(own), None);
            self.scope.shares_results = true;
            self.enter(&Ty::Int, "seed", false);
            self.line(&format!("{name} depth seed"));
            let count = self.data[own].len();
            for index in 0..count {
                let body = self.nested(|this| this.building(own, index, &names));
                let guard = match index {
                    _ if index + 1 == count => "otherwise".to_owned(),
                    0 => "min depth (10 - seed `mod` 11) <= 0".to_owned(),
                    _ => format!("seed `mod` {} < {index}", count - 1),
                };
                self.line(&format!("  | {guard} = {body}"));
            }
            signatures.push(self.finish(name, &params, &Ty::Data(own)));
        }
        self.functions.extend(signatures);
    }

    fn building(&mut self, own: usize, index: usize, builders: &[String]) -> String {
        for (position, field) in self.data[own][index].fields.clone().iter().enumerate() {
            let call = |data: usize, salt: &str| {
                format!(
                    "{} (depth - 1) ((seed * 5 + {salt}) `mod` 1009)",
                    builders[data]
                )
            };
            let inner = match field {
                Ty::Maybe(inner) | Ty::Pair(_, inner) | Ty::Either(_, inner) | Ty::List(inner) => {
                    inner
                }
                _ => field,
            };
            let (ty, text) = match (field, inner) {
                (Ty::List(_), &Ty::Data(data)) => (
                    field.clone(),
                    format!("[{} | n <- [1 .. seed `mod` 4]]", call(data, "n")),
                ),
                (_, &Ty::Data(data)) => (inner.clone(), call(data, &position.to_string())),
                _ => continue,
            };
            self.offer_call(ty, text, &[], String::new());
        }
        self.after_calls(|this| this.constructor(own, index, 1))
    }

    pub(super) fn traversal(&mut self) {
        let shape = self.weighted(&[8, 5, 3, 2, 1, 1, 1, 2]);
        let fixed = self.any_type();
        let results = (0..self.data.len()).map(Ty::Data).map(|data| match shape {
            0 => data,
            1 => Ty::Int,
            2 => data.with(Ty::Int),
            3 => Ty::Int.list(),
            4 => data.clone().with(data),
            5 => data.maybe(),
            6 => Ty::Bool,
            _ => fixed.clone(),
        });
        let results: Vec<Ty> = results.collect();
        let extras = (0..self.weighted(&[4, 5, 2])).map(|_| match self.weighted(&[5, 3, 2]) {
            0 => Param::Shared(Ty::Int),
            1 => Param::Shared(self.any_type()),
            _ => Param::Once(results[0].clone()),
        });
        let traversal = Traversal {
            extras: extras.collect(),
            names: results.iter().map(|_| self.function_name("walk")).collect(),
            results,
            monad: self.any_monad(),
        };
        let mut signatures: Vec<_> = (0..self.data.len())
            .map(|own| self.traverse(&traversal, own))
            .collect();
        let is_costly = signatures.iter().any(|signature| signature.is_costly);
        (signatures.iter_mut()).for_each(|signature| signature.is_costly = is_costly);
        self.functions.extend(signatures);
    }

    fn traverse(&mut self, traversal: &Traversal, own: usize) -> Signature {
        let (name, result) = (&traversal.names[own], &traversal.results[own]);
        let params = [&traversal.extras[..], &[Param::Shared(Ty::Data(own))]].concat();
        self.start(name, &params, result, traversal.monad);
        let mut order: Vec<usize> = (0..self.data[own].len()).collect();
        self.rng.shuffle(&mut order);
        for index in order {
            // An equation that looks deeper goes before the one that takes the rest.
            for is_deep in [true, false]
                .into_iter()
                .skip(usize::from(index == 0 || self.chance(80)))
            {
                self.scope.entries.clear();
                self.scope.matched = Some((own, index));
                let extras = self.parameters(&traversal.extras);
                let pattern = self.pattern(traversal, own, index, is_deep);
                let whole = self.bind(&Ty::Data(own), false);
                self.scope.entries.last_mut().unwrap().is_used = true;
                let body = match traversal.monad {
                    Some(monad) => self.in_sequence(monad, |this| this.combination(result)),
                    None => self.after_calls(|this| this.combination(result)),
                };
                self.line(&format!("{name}{extras} {whole}@{pattern} = {body}"));
            }
        }
        self.finish(name, &params, result)
    }

    fn pattern(
        &mut self,
        traversal: &Traversal,
        data: usize,
        index: usize,
        mut is_deep: bool,
    ) -> String {
        let constructor = self.data[data][index].clone();
        let fields = constructor.fields.iter().map(|field| match *field {
            Ty::Data(inner) if is_deep && self.chance(70) => {
                is_deep = false;
                let index = self.rng.usize(..self.data[inner].len());
                self.pattern(traversal, inner, index, false)
            }
            _ if self.chance(7) => "_".to_owned(),
            _ => self.binder(traversal, field),
        });
        let fields: String = fields.map(|field| format!(" {field}")).collect();
        format!("({}{fields})", constructor.name)
    }

    /// Binds a field, and offers the recursive calls on what it holds.
    fn binder(&mut self, traversal: &Traversal, ty: &Ty) -> String {
        if let Ty::Pair(a, b) = ty {
            return format!(
                "({}, {})",
                self.binder(traversal, a),
                self.binder(traversal, b)
            );
        }
        let name = self.bind(ty, false);
        let Traversal {
            names,
            results,
            extras,
            monad,
        } = traversal;
        let repeated: Vec<Param> = extras
            .iter()
            .map(|param| Param::Shared(param.ty()))
            .collect();
        match ty {
            &Ty::Data(data) => self.offer_call(
                results[data].clone(),
                names[data].clone(),
                extras,
                format!(" {name}"),
            ),
            Ty::List(item) | Ty::Maybe(item) => {
                let &Ty::Data(data) = &**item else {
                    return name;
                };
                let wrap = if matches!(ty, Ty::List(_)) {
                    Ty::list
                } else {
                    Ty::maybe
                };
                let map = monad.map_or("fmap", |_| "mapM");
                let before = format!("{map} ({}", names[data]);
                self.offer_call(
                    wrap(results[data].clone()),
                    before,
                    &repeated,
                    format!(") {name}"),
                );
            }
            _ => {}
        }
        name
    }

    /// Makes the recursive calls first, in any order or in parallel, or leaves them to `body`.
    fn after_calls(&mut self, body: impl FnOnce(&mut Self) -> String) -> String {
        let entries = &self.scope.entries;
        let mut calls: Vec<usize> = (0..entries.len()).collect();
        calls.retain(|&index| matches!(entries[index].source, Source::Call(..)));
        let has_pairs = calls
            .iter()
            .any(|&index| matches!(entries[index].ty, Ty::Pair(..)));
        if !has_pairs && self.chance(45) {
            calls.clear();
        }
        if self.chance(50) {
            calls.reverse();
        }
        let mut prefix = String::new();
        while let Some(first) = calls.pop() {
            if self.scope.entries[first].is_used {
                continue;
            }
            let (mut ty, mut value) = (self.scope.entries[first].ty.clone(), self.take(first));
            if let Some(&second) = calls.last()
                && !self.scope.entries[second].is_used
                && self.chance(35)
            {
                ty = ty.with(self.scope.entries[second].ty.clone());
                value = format!("{value} ∥ {}", self.take(second));
            }
            let bang = if self.chance(60) { "!" } else { "" };
            prefix += &format!("let {{ {bang}{} = {value} }} in ", self.result_pattern(&ty));
        }
        prefix + &body(self)
    }

    pub(super) fn result_pattern(&mut self, ty: &Ty) -> String {
        match ty {
            Ty::Pair(a, b) => format!("({}, {})", self.result_pattern(a), self.result_pattern(b)),
            _ => self.bind(ty, true),
        }
    }

    /// Mostly built straight from what recursion gave, so that traversals go deep.
    fn combination(&mut self, ty: &Ty) -> String {
        let is_wrapped = |inner: &Ty| inner != ty && matches!(inner, Ty::Maybe(_) | Ty::List(_));
        match self.find(|entry| entry.is_once && is_wrapped(&entry.ty)) {
            Some(index) if !matches!(ty, Ty::Data(_)) => self.inspect(index, ty, 2),
            _ if self.chance(55) => self.construction(ty, 1),
            _ => self.expression(ty, 3),
        }
    }

    /// A function that is not recursive, such as a constructor that simplifies.
    pub(super) fn helper(&mut self) {
        let (name, result) = (self.function_name("make"), self.any_type());
        let params: Vec<Param> = (0..self.rng.usize(0..=3))
            .map(|_| Param::Once(self.any_type()))
            .collect();
        self.start(&name, &params, &result, None);
        let binders = self.parameters(&params);
        let body = self
            .inspection(&result, 2)
            .unwrap_or_else(|| self.expression(&result, 3));
        self.line(&format!("{name}{binders} = {body}"));
        let signature = self.finish(&name, &params, &result);
        self.functions.push(signature);
    }

    /// One to three functions that count down by tail calls of each other.
    pub(super) fn tail_loop(&mut self) {
        let result = self.any_type();
        let members: Vec<(String, Vec<Param>)> = (0..1 + self.weighted(&[5, 3, 1]))
            .map(|_| {
                let mut params = vec![Param::Counter(60), Param::Once(result.clone())];
                params.extend((0..self.rng.usize(0..=2)).map(|_| Param::Once(self.any_type())));
                (self.function_name("loop"), params)
            })
            .collect();
        let mut signatures = Vec::new();
        for (name, params) in &members {
            self.start(name, params, &result, None);
            let binders = self.parameters(&params[1..]);
            self.enter(&Ty::Int, "count", false);
            let branches = self.branches(3, |this, index| {
                let (next, params) = this.rng.choice(&members).unwrap();
                match index {
                    0 => this.part(&result, 1),
                    _ => format!(
                        "{next} (count - 1){}",
                        this.arguments(&params[1..], 2, false)
                    ),
                }
            });
            let [done, a, b] = &branches[..] else {
                unreachable!("there are three branches")
            };
            self.line(&format!(
                "{name} count{binders}\n  | count <= 0 = {done}\n  | count `mod` 3 == 0 = {a}\n  | otherwise = {b}"
            ));
            signatures.push(Signature {
                is_costly: true,
                ..self.finish(name, params, &result)
            });
        }
        self.functions.extend(signatures);
    }

    /// Calls each function in turn, on what the earlier ones gave, and prints a digest of the results.
    pub(super) fn entry(&mut self) {
        let name = format!("program_{}", self.seed);
        self.start(&name, &[Param::Shared(Ty::Int)], &Ty::Unit, Some(Monad::Io));
        self.enter(&Ty::Int, "seed", false);
        self.line(&format!("{name} seed = do"));
        let mut values: Vec<(Ty, String)> = Vec::new();
        for callee in std::mem::take(&mut self.functions) {
            // One argument at most is large, or sizes would multiply.
            let large = callee
                .params
                .iter()
                .rposition(|param| !param.ty().is_scalar());
            let mut call = callee.name;
            for (position, param) in callee.params.iter().enumerate() {
                let earlier = values.iter().filter(|(ty, _)| *ty == param.ty());
                let earlier: Vec<_> = earlier.filter(|_| large == Some(position)).collect();
                call += " ";
                call += &match (param, self.rng.choice(earlier)) {
                    (Param::Counter(most), _) => self.rng.u32(most / 2 + 1..=*most).to_string(),
                    (_, Some((_, value))) => value.clone(),
                    _ => self.expression(&param.ty(), 1),
                };
            }
            let value = self.variable();
            let (statement, ty) = Monad::run(callee.monad, &value, &call, callee.result);
            self.line(&format!("  {statement}"));
            values.push((ty, value));
        }
        let observed = values.split_off(self.rng.usize(0..=self.data.len()));
        let digests: Vec<String> = observed
            .iter()
            .map(|(ty, value)| self.digest(ty, value))
            .collect();
        let total = (digests.iter()).fold("0".to_owned(), |total, it| {
            format!("({total} * 1009 + {it})")
        });
        self.line(&format!("  print ({total} :: Int)"));
    }

    fn start(&mut self, name: &str, params: &[Param], result: &Ty, monad: Option<Monad>) {
        self.scope = Scope {
            monad,
            ..Scope::default()
        };
        let params: String = params
            .iter()
            .map(|param| self.spell(&param.ty()) + " -> ")
            .collect();
        let monad = monad.map_or("", Monad::spell);
        self.line(&format!("{name} :: {params}{monad}{}", self.spell(result)));
    }

    fn parameters(&mut self, params: &[Param]) -> String {
        let names = params
            .iter()
            .map(|param| self.bind(&param.ty(), matches!(param, Param::Once(_))));
        names.map(|name| format!(" {name}")).collect()
    }

    fn finish(&self, name: &str, params: &[Param], result: &Ty) -> Signature {
        Signature {
            name: name.to_owned(),
            params: params.to_vec(),
            result: result.clone(),
            monad: self.scope.monad,
            is_costly: self.scope.has_called || self.scope.monad.is_some(),
        }
    }
}
