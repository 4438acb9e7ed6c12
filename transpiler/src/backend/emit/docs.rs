//! Haskell comments as documentation, in which nothing is taken for a doctest or hides text.

use proc_macro2::TokenStream;
use quote::quote;

pub fn docs(comment: &[String]) -> TokenStream {
    let lines = markdown(comment).into_iter();
    let lines = lines.map(|line| format!(" {line}").trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}

fn markdown(comment: &[String]) -> Vec<String> {
    let mut lines = Vec::new();
    // Whether a fence is open, and if so whether a lone `@` opened it rather than a `>`.
    let mut fence: Option<bool> = None;
    let mut item_indent = 0;
    for line in comment.iter().map(|line| visible(line)) {
        let text = line.trim();
        let (is_delimiter, is_quoted) = (text == "@", text.starts_with('>'));
        let next = match fence {
            Some(true) => (!is_delimiter).then_some(true),
            _ if is_delimiter => Some(true),
            _ => is_quoted.then_some(false),
        };
        if next != fence {
            lines.extend(fence.map(|_| "```".to_owned()));
            lines.extend(next.map(|_| "```text".to_owned()));
            (fence, item_indent) = (next, 0);
        }
        match fence {
            _ if is_delimiter => {}
            Some(true) => lines.push(line.trim_end().to_owned()),
            Some(false) => lines.push(text.strip_prefix("> ").unwrap_or(text).to_owned()),
            None if text.is_empty() => {
                item_indent = 0;
                lines.extend(lines.last().map(|_| String::new()));
            }
            None => lines.push(match list_item(text) {
                Some((marker, rest)) => {
                    item_indent = marker.len() + 1;
                    let nests = list_item(rest).is_some() || rest.starts_with('>');
                    format!("{marker} {}{}", if nests { "\\" } else { "" }, prose(rest))
                }
                None => format!("{:item_indent$}{}", "", prose(text)),
            }),
        }
    }
    lines.extend(fence.map(|_| "```".to_owned()));
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    lines
}

fn visible(line: &str) -> String {
    let is_visible = |c: &char| {
        !c.is_control()
            && !matches!(*c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | super::format::STAND_IN)
    };
    let text: String = line.replace('\t', " ").chars().filter(is_visible).collect();
    let mut kept = String::new();
    for c in text.chars() {
        if !(matches!(c, '`' | '~') && kept.ends_with(&format!("{c}{c}"))) {
            kept.push(c);
        }
    }
    kept
}

/// The marker that starts an item of a list, and its text.
fn list_item(line: &str) -> Option<(&str, &str)> {
    let (marker, rest) = line.split_once(' ').unwrap_or((line, ""));
    let is_number = marker
        .strip_suffix(['.', ')'])
        .is_some_and(|digits| digits.parse::<u16>().is_ok());
    (is_number || matches!(marker, "-" | "*" | "+")).then(|| (marker, rest.trim_start()))
}

/// Haddock's `@code@` becomes Markdown's, and brackets make no footnotes or definitions of links.
fn prose(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c == '(');
    let has_code = text.matches('@').count().is_multiple_of(2)
        && !text.contains('`')
        && words.into_iter().any(|word| word.starts_with('@'));
    let text = if has_code {
        text.replace('@', "`")
    } else {
        text.to_owned()
    };
    text.replace("[^", "\\[^").replace("]:", "]\\:")
}

#[cfg(test)]
mod tests {
    use super::markdown;

    fn converted(comment: &str) -> String {
        markdown(&Vec::from_iter(comment.lines().map(str::to_owned))).join("\n")
    }

    #[test]
    fn examples_are_fenced_as_text() {
        assert_eq!(
            converted("Use:\n> f 1\nor\n@\ng 2\n@"),
            "Use:\n```text\nf 1\n```\nor\n```text\ng 2\n```"
        );
        assert_eq!(
            converted("`````\n\n    fn main() {}\n"),
            "``\n\nfn main() {}"
        );
    }

    #[test]
    fn items_go_on_under_their_text() {
        assert_eq!(
            converted("*   @a@ and\nmore\n10. b\n      c\n\nd"),
            "* `a` and\n  more\n10. b\n    c\n\nd"
        );
    }
}
