//! A generated crate as one module, for a host to `include!`.

use super::Package;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeMap;

impl Package {
    /// `pub mod NAME { .. }`, which may stand at any depth in its host.
    pub fn as_module(&self) -> String {
        let files = self
            .sources
            .iter()
            .map(|(path, text)| (path.as_str(), text.as_str()));
        let name = Ident::new(self.name.as_str(), Span::call_site());
        let body = inline(&files.collect(), "src/lib.rs", "src", 0);
        let module = quote! {
            #[allow(dead_code, unused_imports, reason = "the host may use only a part")]
            #[allow(clippy::module_inception, reason = "a library is named after its Haskell module")]
            pub mod #name { #body }
        };
        prettyplease::unparse(&syn::parse2(module).expect("generated code parses"))
    }
}

/// A file's tokens, with those of the modules that it declares in `folder`.
fn inline(files: &BTreeMap<&str, &str>, path: &str, folder: &str, depth: usize) -> TokenStream {
    let tokens = files[path].parse().expect("generated code parses");
    rewrite(tokens, files, folder, depth)
}

/// Works on tokens, so as to reach into the arguments of macros.
fn rewrite(
    tokens: TokenStream,
    files: &BTreeMap<&str, &str>,
    folder: &str,
    depth: usize,
) -> TokenStream {
    let mut done = TokenStream::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        done.extend(match token {
            TokenTree::Ident(word) if word == "mod" => {
                let name = tokens.next().expect("a module has a name");
                let folder = format!("{folder}/{}", name.to_string().trim_start_matches("r#"));
                let body = match tokens.next() {
                    Some(TokenTree::Group(body)) => {
                        rewrite(body.stream(), files, &folder, depth + 1)
                    }
                    _ => {
                        let file = format!("{folder}.rs");
                        let path = if files.contains_key(file.as_str()) {
                            file
                        } else {
                            format!("{folder}/mod.rs")
                        };
                        inline(files, &path, &folder, depth + 1)
                    }
                };
                quote!(mod #name { #body })
            }
            // Alone, as in `pub(crate)`, it may stay.
            TokenTree::Ident(word) if word == "crate" && tokens.peek().is_some() => {
                let ups = std::iter::repeat_n(quote!(super), depth);
                if depth == 0 {
                    quote!(self)
                } else {
                    quote!(#(#ups)::*)
                }
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
                let inner = rewrite(group.stream(), files, folder, depth);
                TokenTree::from(Group::new(group.delimiter(), inner)).into()
            }
            other => other.into(),
        });
    }
    done
}

#[cfg(test)]
mod tests {
    use super::super::CrateName;
    use super::*;

    #[test]
    fn paths_from_the_root_become_relative_and_text_stays() {
        let sources = [
            ("src/lib.rs", "mod a; pub use crate::a::f;"),
            (
                "src/a.rs",
                r#"mod b { use crate::T; } pub(crate) fn f() { m!(crate::g("crate::g")); }"#,
            ),
        ];
        let package = Package {
            name: CrateName::new("passes"),
            sources: sources
                .map(|(path, text)| (path.into(), text.into()))
                .into(),
            runtime_features: Vec::new(),
        };
        let module = package.as_module().replace([' ', '\n'], "");
        let expected = r#"pubmodpasses{moda{modb{usesuper::super::T;}pub(crate)fnf(){m!(super::g("crate::g"));}}pubuseself::a::f;}"#;
        assert!(module.ends_with(expected), "{module}");
    }
}
