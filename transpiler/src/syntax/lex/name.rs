//! Identifiers and operators, qualified or not.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::{NameClass, TokenKind, run};

pub(super) fn scan(text: &str) -> Option<(TokenKind, usize)> {
    let (mut class, mut end) = unqualified(text)?;
    if is_reserved(&text[..end]) {
        return Some((TokenKind::Reserved, end));
    }
    let mut base = 0;
    while class == NameClass::Constructor && text[end..].starts_with('.') {
        let rest = &text[end + 1..];
        match unqualified(rest) {
            Some((next, length)) if !is_reserved(&rest[..length]) => {
                (class, base, end) = (next, end + 1, end + 1 + length)
            }
            _ => break,
        }
    }
    Some((TokenKind::Name { class, base }, end))
}

fn unqualified(text: &str) -> Option<(NameClass, usize)> {
    Some(match text.chars().next()? {
        ':' => (NameClass::ConstructorOperator, run(text, is_symbol)),
        first if is_symbol(first) => (NameClass::Operator, run(text, is_symbol)),
        first if first.is_uppercase() => (NameClass::Constructor, run(text, continues_word)),
        first if first == '_' || first.is_alphabetic() => {
            (NameClass::Variable, run(text, continues_word))
        }
        _ => return None,
    })
}

fn continues_word(c: char) -> bool {
    c.is_alphanumeric()
        || c == '_'
        || c == '\''
        || (!c.is_ascii() && get_general_category(c) == GeneralCategory::NonspacingMark)
}

pub(super) fn is_symbol(c: char) -> bool {
    use GeneralCategory::*;
    if c.is_ascii() {
        return "!#$%&*+./<=>?@\\^|-~:".contains(c);
    }
    c != char::REPLACEMENT_CHARACTER
        && matches!(
            get_general_category(c),
            MathSymbol
                | CurrencySymbol
                | ModifierSymbol
                | OtherSymbol
                | ConnectorPunctuation
                | DashPunctuation
                | OtherPunctuation
        )
}

#[rustfmt::skip]
fn is_reserved(text: &str) -> bool {
    matches!(
        text,
        "case" | "class" | "data" | "default" | "deriving" | "do" | "else" | "foreign" | "if"
            | "import" | "in" | "infix" | "infixl" | "infixr" | "instance" | "let" | "module"
            | "newtype" | "of" | "then" | "type" | "where" | "_"
            | ".." | "::" | "=" | "\\" | "|" | "<-" | "->" | "@" | "=>"
            | "∷" | "←" | "→" | "⇒" | "∀" | "⊸"
    )
}
