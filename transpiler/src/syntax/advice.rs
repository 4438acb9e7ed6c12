//! Guesses what the author meant, from the tokens around a syntax error.

use super::lex::{NameClass, Token};

/// `read` runs from the start of the declaration up to `next`, which cannot follow it.
pub(super) fn advice(read: &[Token], next: &Token, starts_line: bool) -> Option<&'static str> {
    let has = |text| read.iter().any(|token| token.is(text));
    let nth_is = |index: usize, text| read.get(index).is_some_and(|token| token.is(text));
    let latest = |words: &[&str]| {
        let mut texts = read.iter().rev().map(|token| token.text.as_str());
        texts.find(|text| words.contains(text))
    };
    let is_lower = |token: &Token| token.class() == Some(NameClass::Variable);
    let last = read.last();

    let keyword = read.first().map_or("", |first| first.text.as_str());
    let declares_type = ["data", "newtype", "type"].contains(&keyword);
    Some(match next.text.as_str() {
        "//" | "/*" => "a comment starts with `--`, or stands between `{-` and `-}`",
        _ if keyword == "import" && read.len() == 1 => {
            "an import reads `import Data.List (sort)` or `import qualified Data.Map as Map`"
        }
        _ if declares_type && is_lower(read.get(1).unwrap_or(next)) => {
            "the names of types and constructors start with a capital"
        }
        _ if nth_is(1, ":") && !has("=") => "a signature takes two colons, as in `f :: Int -> Int`",
        "=" | "::" if ["class", "instance"].contains(&keyword) && !has("where") => {
            "`where` is missing before the methods"
        }
        "|" if keyword == "newtype" => "a `newtype` has one constructor; use `data`",
        "|" if last.is_some_and(|last| last.is("=")) => {
            "no `=` stands before guards: each has its own"
        }
        "," if latest(&["deriving", "("]) == Some("deriving") => {
            "several classes need parentheses, as in `deriving (Eq, Show)`"
        }
        "." if latest(&["\\", "->"]) == Some("\\") => "a lambda is written `\\x -> body`",
        "then" if has("elif") || has("elsif") => "write `else if`",
        "->" if latest(&["|", "=", "->"]) == Some("|") && !has("of") => {
            "a function's guard ends in `=`"
        }
        "=" => match latest(&["of", "do", "let", "where", "if", "|", "="]) {
            Some("of") => "an alternative of `case` takes `->`",
            Some("do") => "a definition inside `do` needs `let`",
            Some("if") => "equality is `==`",
            _ if has("do") => "check this line's indentation; a definition inside `do` needs `let`",
            _ => "check this line's indentation; equality is `==`",
        },
        "<-" => "`<-` belongs in a `do` block, a comprehension or a guard",
        ")" | "]" | "}" => return None,
        _ if latest(&["let", "in", "do"]) == Some("let") && !has("do") && !has("|") => {
            "a `let` needs `in`, and its bindings line up"
        }
        _ if starts_line => "check this line's indentation, and that the line above is complete",
        _ => return None,
    })
}
