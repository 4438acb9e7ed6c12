//! LoCal to Rust: a module for each of the author's, and one for what is used of the library.

mod api;
mod body;
mod declare;
mod docs;
mod format;
mod frames;
mod function;
mod inline;
mod names;
mod runs;
mod suggest;
mod tail;
mod tidy;
mod typed_lints;
mod types;
mod value;
mod writer;

use super::local::{CallGraph, Program, Statement, Type, Value};
use crate::ir::{DataId, FnId, Prim};
use crate::source::SourceMap;
use names::{Module, Names};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) struct Output {
    /// Paths below the crate's root, and their text.
    pub files: Vec<(String, String)>,
    pub runtime_features: Vec<&'static str>,
}

struct Emitter<'a> {
    program: &'a Program,
    names: Names,
}

/// The items of one Rust module, and the names that they mention.
#[derive(Default)]
struct Items {
    types: Vec<String>,
    functions: Vec<syn::Item>,
    mentions: BTreeSet<String>,
}

pub(crate) fn emit(program: &Program, sources: &SourceMap) -> Output {
    let graph = CallGraph::of(program);
    let is_used =
        graph.reached_from(|id| program.entry == Some(id) || program.exports.contains(&id));
    let mut used: Vec<FnId> = program
        .functions
        .indices()
        .filter(|&id| is_used[id])
        .collect();
    used.sort_by_key(|&id| names::rank(&program.functions[id].origin));
    let emitter = Emitter {
        program,
        names: Names::of(program, &used),
    };

    let mut modules: BTreeMap<Module, Items> = BTreeMap::from([(Module::Root, Items::default())]);
    for &id in &used {
        let function = &program.functions[id];
        let callees = graph.callees[id].iter();
        let items = modules.entry(emitter.names.module_of(&function.origin));
        items.or_default().add(
            emitter.function(id),
            callees.map(|&callee| emitter.names.function(callee)),
        );
    }
    if let Some(entry) = program.entry {
        let (main, callee) = (emitter.main(entry), emitter.names.function(entry));
        (modules.entry(Module::Root).or_default()).add(main, [callee]);
    }
    for data in emitter.used_types(modules.values()) {
        let items = modules.entry(emitter.names.module_of(&program.types[data].origin));
        let items = items.or_default();
        let declaration = emitter.declaration(data, &mut items.mentions);
        items.types.push(format::declaration(declaration));
    }
    let files = modules
        .iter()
        .map(|(module, items)| emitter.file(module, items, modules.keys()))
        .collect();
    let mut output = Output {
        files,
        runtime_features: features(program, &used),
    };
    if program.entry.is_none() {
        api::add_to(&mut output, &emitter, sources);
    }
    output
}

impl Items {
    fn add<'a>(&mut self, item: syn::ItemFn, callees: impl IntoIterator<Item = &'a Ident>) {
        mention(quote!(#item), &mut self.mentions);
        self.mentions
            .extend(callees.into_iter().map(Ident::to_string));
        self.functions.push(item.into());
    }
}

/// rustc counts the frames that are open along a chain of calls, and by default gives up at 128.
fn crate_attributes(program: &Program) -> TokenStream {
    let chain = CallGraph::of(program).longest_chain();
    let limit = (chain > 64).then(|| (8 * chain).next_power_of_two().to_string());
    let limit = limit.into_iter();
    quote!(#![forbid(unsafe_code)] #(#![recursion_limit = #limit])*)
}

/// Notes the types, macros and modules that paths start with.
fn mention(tokens: TokenStream, mentions: &mut BTreeSet<String>) {
    let mut colons = 0;
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Group(group) => mention(group.stream(), mentions),
            TokenTree::Ident(ident) if colons < 2 => {
                let name = ident.to_string();
                let is_macro = matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == '!' && next.spacing() == proc_macro2::Spacing::Alone);
                if is_macro {
                    mentions.insert(format!("{name}!"));
                } else if name == "rt" || name.starts_with(char::is_uppercase) {
                    mentions.insert(name);
                }
            }
            _ => {}
        }
        colons = if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':') {
            colons + 1
        } else {
            0
        };
    }
}

impl Emitter<'_> {
    /// The types that the code mentions or the exports pass, and those inside them, in the source's order.
    fn used_types<'i>(&self, modules: impl Iterator<Item = &'i Items>) -> Vec<DataId> {
        let program = self.program;
        let mentions: BTreeSet<&String> = modules.flat_map(|items| &items.mentions).collect();
        let is_mentioned = |&data: &DataId| {
            let names = self.names.data(data);
            [&names.name, &names.view]
                .iter()
                .any(|name| mentions.contains(&name.to_string()))
        };
        let mut due: Vec<Type> = program
            .types
            .indices()
            .filter(is_mentioned)
            .map(Type::Data)
            .collect();
        for export in program.exports.iter().map(|&id| &program.functions[id]) {
            let params = export.params.iter().filter_map(|&var| export.type_of(var));
            due.extend(params.chain(&export.results).cloned());
        }
        let mut used = BTreeSet::new();
        while let Some(ty) = due.pop() {
            match ty {
                Type::Data(data) if used.insert(data) => {
                    let constructors = program.types[data].constructors.iter();
                    due.extend(
                        constructors
                            .flat_map(|con| &con.fields)
                            .map(|field| field.ty.clone()),
                    );
                }
                Type::Tuple(parts) => due.extend(parts.iter().cloned()),
                Type::Vector(element) => due.push((*element).clone()),
                _ => {}
            }
        }
        let mut used = Vec::from_iter(used);
        used.sort_by_key(|&data| names::rank(&program.types[data].origin));
        used
    }

    fn file<'m>(
        &self,
        module: &Module,
        items: &Items,
        all: impl Iterator<Item = &'m Module>,
    ) -> (String, String) {
        let mut paragraphs = Vec::new();
        let path = match module {
            Module::Child(name) => format!("src/{name}.rs"),
            Module::Root => {
                paragraphs.push(format::file(crate_attributes(self.program)));
                let children = all.filter_map(|module| {
                    if let Module::Child(name) = module {
                        Some(names::ident(name))
                    } else {
                        None
                    }
                });
                paragraphs.push(format::file(quote!(#(mod #children;)*)));
                if self.program.entry.is_some() {
                    "src/main.rs"
                } else {
                    paragraphs.push(format::file(api::declaration()));
                    "src/lib.rs"
                }
                .to_owned()
            }
        };
        paragraphs.push(format::file(self.imports(module, &items.mentions)));
        paragraphs.extend(items.types.iter().cloned());
        paragraphs.extend(items.functions.iter().map(format::item));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        (path, paragraphs.join("\n"))
    }

    fn imports(&self, module: &Module, mentions: &BTreeSet<String>) -> TokenStream {
        let mut local: BTreeMap<&Module, Vec<TokenStream>> = BTreeMap::new();
        let mut runtime = Vec::new();
        for name in mentions {
            let ident = names::ident(name.trim_end_matches('!'));
            match self.names.home(name) {
                Some(home) if home != module => local.entry(home).or_default().push(quote!(#ident)),
                None if name == "rt" => runtime.insert(0, quote!(self as rt)),
                None if names::RUNTIME.contains(&name.as_str()) => runtime.push(quote!(#ident)),
                _ => {}
            }
        }
        let mut imports = TokenStream::new();
        for (home, items) in local {
            let child = if let Module::Child(name) = home {
                Some(names::ident(name))
            } else {
                None
            }
            .into_iter();
            imports.extend(quote!(use crate #(::#child)* ::{#(#items),*};));
        }
        imports.extend(match &runtime[..] {
            [] => quote!(),
            [_] if mentions.contains("rt") => quote!(
                use siamang_rt as rt;
            ),
            _ => quote!(use siamang_rt::{#(#runtime),*};),
        });
        imports.extend(mentions.contains("ControlFlow").then(|| {
            quote!(
                use std::ops::ControlFlow;
            )
        }));
        imports
    }
}

fn features(program: &Program, used: &[FnId]) -> Vec<&'static str> {
    let mut features = BTreeSet::new();
    for function in used.iter().map(|&id| &program.functions[id]) {
        if function
            .locals
            .indices()
            .any(|var| function.type_of(var) == Some(&Type::Integer))
        {
            features.insert("bigint");
        }
        function.body.each_statement(&mut |statement| {
            if let Statement::Let {
                value: Value::Prim(Prim::Runtime(prim), _),
                ..
            } = statement
                && prim.path.starts_with("file::")
            {
                features.insert("file");
            }
        });
    }
    features.into_iter().collect()
}
