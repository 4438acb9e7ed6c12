//! `Show` and `Read`, which follow one description of how a constructor is written.

use super::{Builder, Derived};
use crate::syntax::ast::{
    Constructor, ConstructorForm, Expr, ExprKind, Ident, Literal, Pattern, PatternKind, Statement,
    is_operator,
};

const APPLICATION: usize = 10;

struct Notation {
    /// It needs parentheses in a context that binds tighter than this.
    precedence: Option<usize>,
    parts: Vec<Part>,
}

enum Part {
    Token(String),
    Space,
    Field { index: usize, precedence: usize },
}

pub(super) fn show(b: &Builder) -> Derived {
    let body = b.each_constructor("a", |_, constructor| {
        let Notation { precedence, parts } = notation(b, constructor);
        let shown = show_parts(b, &parts, &b.fields(constructor, "a"));
        match precedence {
            Some(own) => b.call(
                "showParen",
                [
                    binds_tighter(b, own),
                    b.lambda(&["rest"], shown),
                    b.var("rest"),
                ],
            ),
            None => shown,
        }
    });
    Ok(vec![b.function(
        "showsPrec",
        &["context", "a", "rest"],
        body,
    )])
}

fn show_parts(b: &Builder, parts: &[Part], fields: &[Expr]) -> Expr {
    let is_text = |part: &Part| !matches!(part, Part::Field { .. });
    let runs = parts.chunk_by(|left, right| is_text(left) && is_text(right));
    runs.rfold(b.var("rest"), |rest, run| match run {
        [Part::Field { index, precedence }] => b.call(
            "showsPrec",
            [b.int(*precedence), fields[*index].clone(), rest],
        ),
        _ => {
            let text: String = run
                .iter()
                .map(|part| {
                    if let Part::Token(token) = part {
                        token
                    } else {
                        " "
                    }
                })
                .collect();
            b.call("showString", [b.string(&text), rest])
        }
    })
}

pub(super) fn read(b: &Builder) -> Derived {
    let readers = b.data.constructors.iter().map(|constructor| {
        let Notation { precedence, parts } = notation(b, constructor);
        // A record binds tighter than application, although it is shown as if it did not.
        let precedence = precedence.filter(|_| constructor.form != ConstructorForm::Record);
        let needs_parentheses =
            precedence.map_or_else(|| b.call("False", []), |own| binds_tighter(b, own));
        let result = b.expr(ExprKind::Tuple(vec![
            b.construct(constructor, b.fields(constructor, "a")),
            b.var("rest"),
        ]));
        let steps = parts.iter().filter_map(|part| read_part(b, part)).collect();
        let reader = b.lambda(
            &["rest"],
            b.expr(ExprKind::Comprehension(Box::new(result), steps)),
        );
        b.call("readParen", [needs_parentheses, reader, b.var("text")])
    });
    let readings = readers
        .rev()
        .reduce(|rest, readings| b.call("++", [readings, rest]));
    Ok(vec![b.function(
        "readsPrec",
        &["context", "text"],
        readings.unwrap_or_else(|| b.expr(ExprKind::List(Vec::new()))),
    )])
}

fn read_part(b: &Builder, part: &Part) -> Option<Statement> {
    let step = |found: Pattern, readings| {
        Statement::Bind(
            b.pattern(PatternKind::Tuple(vec![found, b.bind("rest")])),
            readings,
        )
    };
    match part {
        Part::Space => None,
        Part::Token(token) => Some(step(
            b.pattern(PatternKind::Literal(Literal::String(token.clone()))),
            b.call("lex", [b.var("rest")]),
        )),
        Part::Field { index, precedence } => Some(step(
            b.bind(&format!("a{}", index + 1)),
            b.call("readsPrec", [b.int(*precedence), b.var("rest")]),
        )),
    }
}

fn binds_tighter(b: &Builder, own: usize) -> Expr {
    b.call(">", [b.var("context"), b.int(own)])
}

fn notation(b: &Builder, constructor: &Constructor) -> Notation {
    let name = &constructor.name;
    let mut parts = prefix_name(name);
    match constructor.form {
        _ if constructor.fields.is_empty() => {
            return Notation {
                precedence: None,
                parts,
            };
        }
        ConstructorForm::Infix => return infix_notation(name, (b.fixity)(name).precedence.into()),
        ConstructorForm::Prefix => {
            let fields = 0..constructor.fields.len();
            parts.extend(fields.flat_map(|index| {
                [
                    Part::Space,
                    Part::Field {
                        index,
                        precedence: APPLICATION + 1,
                    },
                ]
            }));
        }
        ConstructorForm::Record => {
            for (index, label) in constructor
                .fields
                .iter()
                .filter_map(|field| field.label.as_ref())
                .enumerate()
            {
                parts.extend(if index == 0 {
                    [Part::Space, token("{")]
                } else {
                    [token(","), Part::Space]
                });
                parts.extend(prefix_name(label));
                parts.extend([
                    Part::Space,
                    token("="),
                    Part::Space,
                    Part::Field {
                        index,
                        precedence: 0,
                    },
                ]);
            }
            parts.push(token("}"));
        }
    }
    Notation {
        precedence: Some(APPLICATION),
        parts,
    }
}

fn infix_notation(name: &Ident, precedence: usize) -> Notation {
    let field = |index| Part::Field {
        index,
        precedence: precedence + 1,
    };
    let mut parts = vec![field(0), Part::Space];
    match is_operator(&name.text) {
        true => parts.push(token(&name.text)),
        false => parts.extend(["`", &name.text, "`"].map(token)),
    }
    parts.extend([Part::Space, field(1)]);
    Notation {
        precedence: Some(precedence),
        parts,
    }
}

fn prefix_name(name: &Ident) -> Vec<Part> {
    match is_operator(&name.text) {
        true => ["(", &name.text, ")"].map(token).into(),
        false => vec![token(&name.text)],
    }
}

fn token(text: &str) -> Part {
    Part::Token(text.to_owned())
}
