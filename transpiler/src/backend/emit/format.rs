//! Tokens to text. prettyplease does all but the bodies of the two declaring macros.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

pub fn file(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the emitter writes Rust"))
}

pub fn item(item: &syn::Item) -> String {
    prettyplease::unparse(&syn::File {
        shebang: None,
        attrs: Vec::new(),
        items: vec![item.clone()],
    })
}

/// Lays out a use of `packed!` or `plain!` as rustfmt would an enum.
pub fn declaration(tokens: TokenStream) -> String {
    let mut text = String::new();
    write(tokens, Some(0), &mut text);
    text
}

/// `depth` is the indentation of tokens that lie directly in braces.
fn write(tokens: TokenStream, depth: Option<usize>, text: &mut String) {
    let indent = "    ".repeat(depth.unwrap_or(0));
    let mut angles = 0;
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        if text.ends_with('\n') {
            text.push_str(&indent);
        }
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                text.push_str(" {\n");
                write(group.stream(), depth.map(|depth| depth + 1), text);
                text.extend([&indent, "}\n"]);
            }
            TokenTree::Group(group) => {
                text.push('(');
                write(group.stream(), None, text);
                text.push(')');
            }
            TokenTree::Punct(punct) => match (punct.as_char(), punct.spacing()) {
                ('#', _) => text.extend([
                    "///",
                    &tokens.next().and_then(doc_text).unwrap_or_default(),
                    "\n",
                ]),
                ('=', Spacing::Joint) => text.extend(tokens.next().map(|_| " => ")),
                (',', _) if angles == 0 && depth.is_some() => text.push_str(",\n"),
                (',', _) => text.push_str(", "),
                (':', _) => text.push_str(": "),
                ('+', _) => text.push_str(" + "),
                (other, _) => {
                    angles += i32::from(other == '<') - i32::from(other == '>');
                    text.push(other);
                }
            },
            word => {
                if text.ends_with(char::is_alphanumeric) {
                    text.push(' ');
                }
                text.push_str(&word.to_string());
            }
        }
    }
}

fn doc_text(attribute: TokenTree) -> Option<String> {
    let TokenTree::Group(group) = attribute else {
        return None;
    };
    Some(
        syn::parse2::<syn::LitStr>(group.stream().into_iter().skip(2).collect())
            .ok()?
            .value(),
    )
}
