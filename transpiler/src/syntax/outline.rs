//! The text that the grammar is given: each token in its own column, with no comments, and with
//! every name and literal replaced by one that the grammar cannot take for anything else.

use std::iter::repeat_n;

use super::ast::Literal;
use super::lex::{NameClass, Place, Token, TokenKind};

/// Variables that are keywords in some declarations, where the grammar has to see them.
const CONTEXTUAL: [&str; 18] = [
    "as",
    "qualified",
    "hiding",
    "forall",
    "family",
    "role",
    "nominal",
    "representational",
    "phantom",
    "stock",
    "anyclass",
    "via",
    "export",
    "prim",
    "ccall",
    "capi",
    "safe",
    "unsafe",
];

pub(super) struct Outline {
    pub text: String,
    /// Where each token starts in the text.
    pub offsets: Vec<usize>,
}

pub(super) fn outline(tokens: &[Token]) -> Outline {
    let braces = module_braces(tokens);
    let mut text = String::new();
    let mut offsets = Vec::with_capacity(tokens.len());
    let (mut place, mut in_quantifier) = (Place::default(), false);
    for (index, token) in tokens.iter().enumerate() {
        // The grammar cannot read a module in braces. A lone `;` at the margin, with all else
        // moved off it, starts a block that layout neither divides nor closes.
        let margin = usize::from(braces.is_some());
        if token.start.line > place.line || index == 0 {
            text.push('\n');
            text.extend(repeat_n(' ', margin));
            place.column = 0;
        }
        text.extend(repeat_n(' ', token.start.column - place.column));
        offsets.push(text.len());
        place = token.end;
        match braces {
            Some((open, _)) if index == open => {
                text.push_str("\n;");
                text.extend(repeat_n(' ', place.column));
            }
            Some((_, close)) if index == close => {}
            _ => write_token(&mut text, tokens, index, in_quantifier),
        }
        in_quantifier = match token.text.as_str() {
            "forall" | "∀" => true,
            "." | "=" => false,
            _ => in_quantifier,
        };
    }
    text.push('\n');
    Outline { text, offsets }
}

/// The indices of the braces around the module's body, if it has them.
fn module_braces(tokens: &[Token]) -> Option<(usize, usize)> {
    let open = match tokens.first()?.is("module") {
        true => tokens.iter().position(|token| token.is("where"))? + 1,
        false => 0,
    };
    (tokens.get(open)?.is("{") && tokens.last()?.is("}")).then_some((open, tokens.len() - 1))
}

fn write_token(text: &mut String, tokens: &[Token], index: usize, in_quantifier: bool) {
    let token = &tokens[index];
    let width = token.end.column.saturating_sub(token.start.column);
    let previous = index
        .checked_sub(1)
        .map(|before| &tokens[before])
        .filter(|previous| previous.touches(token));
    let next = tokens.get(index + 1).filter(|next| token.touches(next));
    let (first, rest) = match &token.kind {
        TokenKind::Reserved => return text.push_str(&token.text),
        TokenKind::Literal(Literal::Integer(_) | Literal::Fractional(_)) => ('1', '1'),
        TokenKind::Literal(_) => return write_string(text, token),
        // `[x|` would start a quasi-quotation.
        TokenKind::Name {
            class: NameClass::Variable | NameClass::Constructor,
            ..
        } if previous.is_some_and(|token| token.is("["))
            && next.is_some_and(|token| token.is("|")) =>
        {
            ('1', '1')
        }
        TokenKind::Name { .. } if is_syntax(tokens, index, in_quantifier) => {
            return text.push_str(&token.text);
        }
        TokenKind::Name { class, .. } => match class {
            NameClass::Variable => ('x', 'x'),
            NameClass::Constructor => ('X', 'x'),
            NameClass::Operator => ('+', '+'),
            NameClass::ConstructorOperator => (':', '+'),
        },
    };
    text.push(first);
    text.extend(repeat_n(rest, width - 1));
}

/// Whether a name may be part of the syntax here.
fn is_syntax(tokens: &[Token], index: usize, in_quantifier: bool) -> bool {
    match &tokens[index..] {
        [token, ..] if token.is("-") || token.is("*") => true,
        [token, ..] if token.is(".") => in_quantifier,
        [token, next, ..] if token.is("!") || token.is("~") => {
            let follows_operand =
                index > 0 && tokens[index - 1].touches(token) && closes(&tokens[index - 1]);
            !follows_operand && token.touches(next) && opens(next)
        }
        [token, one, arrow, ..] if token.is("%") => {
            token.touches(one) && one.is("1") && (arrow.is("->") || arrow.is("→"))
        }
        [token, ..] => CONTEXTUAL.contains(&token.text.as_str()),
        [] => false,
    }
}

fn opens(token: &Token) -> bool {
    is_operand(token) || token.is("(") || token.is("[")
}

fn closes(token: &Token) -> bool {
    is_operand(token) || token.is(")") || token.is("]") || token.is("}")
}

fn is_operand(token: &Token) -> bool {
    token.is("_")
        || matches!(
            token.kind,
            TokenKind::Literal(_)
                | TokenKind::Name {
                    class: NameClass::Variable | NameClass::Constructor,
                    ..
                }
        )
}

/// A string that ends where the token does. It also stands in for a character.
fn write_string(text: &mut String, token: &Token) {
    text.push('"');
    let filling = if token.start.line == token.end.line {
        token.end.column - token.start.column - 2
    } else {
        text.push_str("\\\n\\");
        token.end.column - 2
    };
    text.extend(repeat_n('x', filling));
    text.push('"');
}
