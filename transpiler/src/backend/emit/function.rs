//! A function's signature, and the loop, scan or region that its body runs in.

use super::Emitter;
use super::body::{Body, Lines};
use super::docs::docs;
use super::names::snake;
use super::tail::{Exit, Fall, Shape};
use super::tidy::tidy;
use super::typed_lints::foretell;
use super::types::{Region, stored, tuple};
use super::value::literal;
use super::writer::Writer;
use crate::backend::local::{Control, Role, Statement, Type};
use crate::ir::{FnId, Origin, Var};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{ItemFn, parse_quote};

impl Emitter<'_> {
    pub fn main(&self, entry: FnId) -> ItemFn {
        let name = self.names.function(entry);
        let run = if self.program.functions[entry].allocates {
            quote!(|| Heap::with(#name))
        } else {
            quote!(#name)
        };
        parse_quote!(fn main() { rt::run(#run) })
    }

    pub fn function(&self, id: FnId) -> ItemFn {
        let function = &self.program.functions[id];
        let mut body = Body::new(self, function);
        let names: Vec<TokenStream> = function
            .params
            .iter()
            .map(|&param| match function.control {
                Control::Once => body.bind_apart(param, &function.body.statements),
                _ => body.bind(param),
            })
            .collect();
        let (docs, signature, code) = (self.docs(id), self.signature(id, &names), body.whole());
        let mut item = parse_quote!(#docs #signature { #code });
        tidy(&mut item, foretell(id, function), &body.numbered());
        item
    }

    fn docs(&self, id: FnId) -> TokenStream {
        let function = &self.program.functions[id];
        let origin = &function.origin;
        match function.role {
            Role::Forking { twin } => docs(&[format!(
                "[`{}`], in parallel while the budget lasts.",
                self.names.function(twin)
            )]),
            Role::Facade { of } => docs(&[format!(
                "[`{}`], giving its result whole.",
                self.names.function(of)
            )]),
            Role::Plain | Role::Sequential => {
                let mut comment = origin.comment.clone();
                comment.extend([String::new()].into_iter().chain(self.source_note(id)));
                docs(&comment)
            }
        }
    }

    /// What a function was made from, unless its name says so.
    fn source_note(&self, id: FnId) -> Option<String> {
        let Origin {
            name, qualifiers, ..
        } = &self.program.functions[id].origin;
        let own = self.names.function(id).to_string();
        if self.program.entry == Some(id) {
            return Some("The Haskell program's entry point.".to_owned());
        } else if name.chars().all(|c| c.is_ascii_alphanumeric())
            && own.trim_end_matches('_') == snake(name)
        {
            return None;
        }
        let types = qualifiers.iter().filter(|word| {
            word.starts_with(char::is_uppercase) && !matches!(word.as_str(), "Lazy" | "Stream")
        });
        match Vec::from_iter(types.map(String::as_str)).join(" ") {
            types if !types.is_empty() => Some(format!("From `{name}`, for `{types}`.")),
            _ if name.chars().all(|c| c.is_ascii_alphanumeric()) => None,
            _ => Some(format!("From `{name}`.")),
        }
    }

    fn signature(&self, id: FnId, names: &[TokenStream]) -> TokenStream {
        let (function, layouts) = (&self.program.functions[id], &self.program.layouts);
        let types: Vec<&Type> = function
            .params
            .iter()
            .filter_map(|&param| function.type_of(param))
            .collect();
        let taken = types.iter().map(|ty| self.regions_in(ty)).sum::<usize>()
            + usize::from(function.allocates || function.written.is_some());
        let region = match (
            taken,
            function.results.iter().any(|ty| layouts.has_pointers(ty)),
        ) {
            (0, _) => Region::Static,
            (1, false) => Region::Anonymous,
            _ => Region::Named,
        };
        let r = region.lifetime();
        let ends: Vec<syn::Lifetime> = (0..function.traversed.len()).map(end_lifetime).collect();
        let params = names
            .iter()
            .zip(&types)
            .enumerate()
            .map(|(position, (name, ty))| {
                let ty = match (
                    function
                        .traversed
                        .iter()
                        .position(|&traversed| traversed == position),
                    layouts.packed(ty),
                ) {
                    (Some(rank), Some(data)) => {
                        let (end, data) = (&ends[rank], &self.names.data(data).name);
                        quote!(At<#r, #end, #data>)
                    }
                    _ => self.ty(ty, region),
                };
                quote!(#name: #ty)
            });
        let mut params: Vec<TokenStream> = params.collect();
        params
            .extend(matches!(function.role, Role::Forking { .. }).then(|| quote!(budget: Budget)));
        params.extend(function.allocates.then(|| quote!(heap: &mut Heap<#r>)));
        let written = function
            .written
            .and_then(|position| layouts.packed(&function.results[position]))
            .map(|data| &self.names.data(data).name);
        params.extend(written.map(|data| quote!(out: Out<'r, 'o, #data>)));

        let returned = function.returned().map(|ty| self.ty(ty, region));
        let results: Vec<TokenStream> = written
            .map(|_| quote!(Done<'r, 'o>))
            .into_iter()
            .chain(returned)
            .chain(ends.iter().map(|end| quote!(End<#end>)))
            .collect();
        let result = (!results.is_empty()).then(|| tuple(results)).into_iter();
        let lifetimes = r
            .filter(|_| region == Region::Named)
            .into_iter()
            .chain(ends.iter().map(|end| quote!(#end)))
            .chain(written.map(|_| quote!('o)));
        let visibility =
            (self.names.module_of(&function.origin) != super::Module::Root).then(|| quote!(pub));
        let name = self.names.function(id);
        quote!(#visibility fn #name<#(#lifetimes),*>(#(#params),*) #(-> #result)*)
    }

    /// How often a type names its region.
    fn regions_in(&self, ty: &Type) -> usize {
        match ty {
            Type::Tuple(parts) => parts.iter().map(|part| self.regions_in(part)).sum(),
            Type::Vector(element) => 1 + self.regions_in(element),
            _ => usize::from(self.program.layouts.has_pointers(ty)),
        }
    }
}

fn end_lifetime(rank: usize) -> syn::Lifetime {
    let name = ["'i", "'j", "'k"]
        .get(rank)
        .map_or_else(|| format!("'i{rank}"), |name| (*name).to_owned());
    syn::Lifetime::new(&name, Span::call_site())
}

impl Body<'_> {
    fn whole(&mut self) -> TokenStream {
        let function = self.function;
        let total = function.accumulator.map(|(var, zero)| {
            let (name, zero) = (self.bind(var), literal(zero, true));
            quote!(let #name = #zero;)
        });
        let code = match (&function.control, &function.reclaims) {
            _ if function.is_constant && self.is_worth_keeping() => self.constant(),
            (Control::Scan { node, state }, _) => self.scan(*node, state),
            (_, Some(state)) => self.region(state),
            (_, None) => self.rounds(Shape::Flat),
        };
        quote!(#total #code)
    }

    fn start(&self) -> Lines {
        Lines::new(self.function.written.map(|_| Writer::at(1)))
    }

    fn rounds(&mut self, shape: Shape) -> TokenStream {
        let (body, lines) = (&self.function.body, self.start());
        if self.function.control != Control::Loop {
            return self.block(
                body,
                lines,
                Exit {
                    shape,
                    fall: Fall::Result,
                },
            );
        }
        let (code, label) = self.labelled(Fall::Round, |this| {
            this.block(
                body,
                lines,
                Exit {
                    shape,
                    fall: Fall::Round,
                },
            )
        });
        quote!(#label loop { #code })
    }

    fn is_worth_keeping(&self) -> bool {
        let mut works = false;
        self.function
            .body
            .each_statement(&mut |statement: &Statement| {
                works |= statement.callees().next().is_some()
                    || self.emitter.program.allocates(self.function, statement);
            });
        works || self.function.effect > crate::ir::Effect::Fails
    }

    fn constant(&mut self) -> TokenStream {
        let (ty, code) = (
            self.results_type(Region::Static),
            self.rounds(Shape::Region),
        );
        let value = self.flattened(quote!(VALUE.get(|heap| { #code })));
        quote!(static VALUE: Constant<#ty> = Constant::new(); #value)
    }

    fn results_type(&self, region: Region) -> TokenStream {
        stored(
            self.function
                .returned()
                .map(|ty| self.emitter.ty(ty, region))
                .collect(),
        )
    }

    fn region(&mut self, state: &[Var]) -> TokenStream {
        let function = self.function;
        let (writes, has_ends) = (function.written.is_some(), !function.traversed.is_empty());
        let is_bare = function.returned().next().is_none() && !has_ends;
        let (owner, inside) = if writes {
            (quote!(out), Some(quote!(, _)))
        } else {
            (quote!(heap), None)
        };
        let (alias, results) = self.kept_type(function.returned());
        let call = if function.control == Control::Loop {
            let (state_alias, types) =
                self.kept_type(state.iter().filter_map(|&var| function.type_of(var)));
            let names = stored(state.iter().map(|&var| self.name(var)).collect());
            let exit = Exit {
                shape: Shape::Iteration,
                fall: Fall::Result,
            };
            let code = self.block(&function.body, self.start(), exit);
            let round = quote!(|#owner, #names #inside| { #code });
            let call = match (is_bare, writes) {
                (true, true) => quote!(out.unfold::<#types>(#names, #round)),
                (true, false) if state.is_empty() => quote!(heap.repeat(|heap| { #code })),
                _ if has_ends => quote!(#owner.iterate_with::<#types, #results, _>(#names, #round)),
                _ => quote!(#owner.iterate::<#types, #results>(#names, #round)),
            };
            let call = self.flattened(call);
            quote!(#state_alias #call)
        } else {
            let method = match (is_bare && writes, has_ends) {
                (true, _) => quote!(scoped),
                (_, true) => quote!(scope_with::<#results, _>),
                _ => quote!(scope::<#results>),
            };
            let code = self.rounds(Shape::Region);
            self.flattened(quote!(#owner.#method(|#owner #inside| { #code })))
        };
        quote!(#alias #call)
    }

    /// From what a region gives to what the function returns.
    fn flattened(&mut self, region: TokenStream) -> TokenStream {
        let function = self.function;
        let values: Vec<TokenStream> = function
            .returned()
            .map(|_| self.temporary("result"))
            .collect();
        let ends: Vec<TokenStream> = function
            .traversed
            .iter()
            .map(|_| self.temporary("end"))
            .collect();
        let done = function.written.map(|_| quote!(done));
        let (pattern, flat) = (
            Shape::Region.of(done.clone(), values.clone(), ends.clone()),
            Shape::Flat.of(done, values, ends),
        );
        quote!(let #pattern = #region; #flat)
    }

    fn scan(&mut self, node: Var, state: &[Var]) -> TokenStream {
        let function = self.function;
        let (node, code) = (
            self.name(node),
            self.block(
                &function.body,
                self.start(),
                Exit {
                    shape: Shape::Scan,
                    fall: Fall::Result,
                },
            ),
        );
        let end = self.temporary("end");
        let copied = super::runs::copied(self.emitter.program, function);
        let copied: Vec<_> = copied
            .into_iter()
            .map(|con| self.constructor(con))
            .collect();
        let (pattern, scan) = match function.written {
            Some(_) if !copied.is_empty() => (
                quote!((done, #end)),
                quote!(#node.scan_copying([#(#copied),*], out, |#node, out| { #code })),
            ),

            Some(_) => (
                quote!((done, #end)),
                quote!(#node.scan_into(out, |#node, out| { #code })),
            ),
            None => (end.clone(), quote!(#node.scan(|#node| { #code }))),
        };
        let values = state.iter().map(|&var| self.name(var)).collect();
        let result = Shape::Flat.of(
            function.written.map(|_| quote!(done)),
            values,
            function.traversed.iter().map(|_| end.clone()).collect(),
        );
        quote!(let #pattern = #scan; #result)
    }
}
