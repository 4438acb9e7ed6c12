use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Fault, MAX_EXPANSION_MIB, MAX_NESTING};

/// Even an empty expansion takes time, about as much as copying this many bytes.
const CALL_COST: usize = 16;

pub(super) struct Macros {
    definitions: FxHashMap<String, Rc<Macro>>,
    /// The macros whose bodies are being expanded, which stand for themselves there.
    active: Vec<String>,
    depth: usize,
    bytes_left: usize,
}

struct Macro {
    params: Option<Vec<String>>,
    body: String,
}

impl Macros {
    pub(super) fn new() -> Macros {
        Macros {
            definitions: FxHashMap::default(),
            active: Vec::new(),
            depth: 0,
            bytes_left: MAX_EXPANSION_MIB << 20,
        }
    }

    pub(super) fn extend<'a>(&mut self, definitions: impl IntoIterator<Item = &'a str>) {
        for definition in definitions {
            self.define(definition);
        }
    }

    /// Takes what follows `#define`, and fails if that is malformed.
    pub(super) fn define(&mut self, definition: &str) -> Option<()> {
        let (name, rest) = Some(split_word(definition)).filter(|(name, _)| !name.is_empty())?;
        let (params, body) = match rest.strip_prefix('(') {
            Some(rest) => {
                let (params, body) = rest.split_once(')')?;
                (
                    Some(
                        params
                            .split(',')
                            .map(|param| param.trim().to_owned())
                            .collect(),
                    ),
                    body,
                )
            }
            None => (None, rest),
        };
        self.definitions.insert(
            name.to_owned(),
            Rc::new(Macro {
                params,
                body: body.trim().to_owned(),
            }),
        );
        Some(())
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(Fault::TooLong)?;
        Ok(())
    }

    /// If `text` starts with the use of a macro: its expansion, and the length of the use.
    pub(super) fn expand_call(&mut self, text: &str) -> Result<Option<(String, usize)>, Fault> {
        let (name, rest) = split_word(text);
        let definition = self.definitions.get(name).cloned();
        let Some(definition) =
            definition.filter(|_| !self.active.iter().any(|active| active == name))
        else {
            return Ok(None);
        };
        let (body, length) = match &definition.params {
            None => (definition.body.clone(), 0),
            Some(_) if !rest.trim_start_matches(' ').starts_with('(') => return Ok(None),
            Some(params) => {
                let (args, length) = arguments(rest)
                    .filter(|(args, _)| args.len() == params.len())
                    .ok_or_else(|| Fault::Arguments {
                        name: name.to_owned(),
                        expected: params.len(),
                    })?;
                (self.substitute(&definition.body, params, &args)?, length)
            }
        };
        self.active.push(name.to_owned());
        let expansion = self.expand(&body)?;
        self.active.pop();
        Ok(Some((expansion, name.len() + length)))
    }

    pub(super) fn expand(&mut self, mut text: &str) -> Result<String, Fault> {
        self.spend(text.len() + CALL_COST)?;
        if self.depth == MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        self.depth += 1;
        let mut out = String::new();
        while !text.is_empty() {
            let lexeme = first_lexeme(text);
            let (piece, length) = self
                .expand_call(text)?
                .unwrap_or_else(|| (lexeme.to_owned(), lexeme.len()));
            out.push_str(&piece);
            text = &text[length..];
        }
        self.depth -= 1;
        Ok(out)
    }

    fn substitute(
        &mut self,
        body: &str,
        params: &[String],
        args: &[&str],
    ) -> Result<String, Fault> {
        let mut out = String::new();
        for lexeme in lexemes(body) {
            match params.iter().position(|param| param == lexeme) {
                Some(index) => out.push_str(&self.expand(&args[index].trim().replace('\n', " "))?),
                None => out.push_str(lexeme),
            }
        }
        Ok(out)
    }
}

/// The arguments in the parentheses that `text` starts with, and the length of the whole.
fn arguments(text: &str) -> Option<(Vec<&str>, usize)> {
    let (mut args, mut depth, mut start, mut at) = (Vec::new(), 0, 0, 0);
    for lexeme in lexemes(text) {
        match (lexeme, depth) {
            ("(", 0) => (depth, start) = (1, at + 1),
            ("(", _) => depth += 1,
            ("," | ")", 1) => {
                args.push(&text[start..at]);
                start = at + 1;
                if lexeme == ")" {
                    return Some((args, start));
                }
            }
            (")", _) => depth -= 1,
            _ => {}
        }
        at += lexeme.len();
    }
    None
}

pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| c != '_' && !c.is_alphanumeric())
            .unwrap_or(text.len()),
    )
}

/// A word, a string up to the end of its line, a quoted character, or else one character.
pub(super) fn first_lexeme(text: &str) -> &str {
    let length = match text.as_bytes() {
        [b'\'', b'"' | b'(' | b')' | b',', b'\'', ..] => 3,
        [b'\'', b'\\', b'"', b'\'', ..] => 4,
        [b'"', ..] => string_length(text),
        _ => split_word(text)
            .0
            .len()
            .max(text.chars().next().map_or(0, char::len_utf8)),
    };
    &text[..length]
}

pub(super) fn lexemes(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let lexeme = first_lexeme(text);
        text = &text[lexeme.len()..];
        (!lexeme.is_empty()).then_some(lexeme)
    })
}

fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return at,
            b'"' if !escaped => return at + 1,
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    text.len()
}
