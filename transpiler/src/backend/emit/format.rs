//! Tokens to text. prettyplease does all but the bodies of the two declaring macros.
//!
//! It breaks a line before each method and each argument of a call that holds a closure, which
//! buries the closure's body. So it is shown such a call's head as one word of the same width.

use proc_macro2::{Delimiter, Literal, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, parse_quote};

/// Starts a word that stands for a call's head. It is invisible, and no name, comment or literal keeps it.
pub const STAND_IN: char = '\u{3164}';
const WIDEST_HEAD: usize = 76;
const WIDEST_LINE: usize = 100;

pub fn file(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the emitter writes Rust"))
}

pub fn item(item: &syn::Item) -> String {
    let (mut item, mut heads) = (item.clone(), Heads::default());
    heads.visit_item_mut(&mut item);
    let text = prettyplease::unparse(&syn::File {
        shebang: None,
        attrs: Vec::new(),
        items: vec![item],
    });
    unbrace_arms(&heads.restore(&text))
}

/// A string or character literal in which every character shows.
pub fn visible(literal: Literal) -> TokenStream {
    let text = literal.to_string();
    let text = text.replace(STAND_IN, &STAND_IN.escape_unicode().to_string());
    text.parse().expect("a literal is a token")
}

/// The text of each head that a word stands for, up to the argument that follows it.
#[derive(Default)]
struct Heads(Vec<String>);

impl VisitMut for Heads {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if let Expr::MethodCall(call) = expression
            && let Some((head, args)) = split_head(call)
        {
            let padding = head.len().saturating_sub(STAND_IN.len_utf8() + 1);
            let word = format_ident!("{}", format!("{STAND_IN}{:_<padding$}", self.0.len()));
            let mut whole: syn::ExprCall = parse_quote!(#word());
            whole.args.extend(args);
            self.0.push(head);
            *expression = whole.into();
        }
        if let Expr::Field(first) = expression
            && let syn::Member::Unnamed(syn::Index { index: 0, .. }) = first.member
        {
            // Unlike a field, an index starts no line.
            let word = format_ident!("{}", STAND_IN.to_string());
            let mut index: syn::ExprIndex = parse_quote!(tuple[#word]);
            std::mem::swap(&mut index.expr, &mut first.base);
            *expression = index.into();
        }
        visit_mut::visit_expr_mut(self, expression);
    }

    /// After the first, the links of a long chain each start a line.
    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        match &mut *call.receiver {
            Expr::MethodCall(earlier) if !matches!(*earlier.receiver, Expr::Path(_)) => {
                self.visit_expr_method_call_mut(earlier)
            }
            receiver => self.visit_expr_mut(receiver),
        }
        call.args
            .iter_mut()
            .for_each(|arg| self.visit_expr_mut(arg));
    }

    /// In a group, a call that overflows its closure's line gets braces.
    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        self.visit_expr_mut(&mut closure.body);
        if matches!(*closure.body, Expr::Call(_)) {
            let expr = Box::new(std::mem::replace(&mut *closure.body, Expr::PLACEHOLDER));
            *closure.body = Expr::Group(syn::ExprGroup {
                attrs: Vec::new(),
                group_token: Default::default(),
                expr,
            });
        }
    }
}

impl Heads {
    fn restore(&self, text: &str) -> String {
        let text = text.replace(&format!("[{STAND_IN}]"), ".0");
        let mut pieces = text.split(STAND_IN);
        let mut whole = pieces.next().unwrap_or_default().to_owned();
        for (word, rest) in pieces.filter_map(|piece| piece.split_once('(')) {
            let number: usize = word
                .trim_end_matches('_')
                .parse()
                .expect("a head has a number");
            whole.extend([&self.0[number], rest]);
        }
        whole
    }
}

/// Takes out the arguments that follow a call's head, if that is short.
fn split_head(call: &mut syn::ExprMethodCall) -> Option<(String, Vec<Expr>)> {
    let is_closure = |arg: &Expr| matches!(arg, Expr::Closure(_));
    let has_closure = call.args.iter().any(is_closure);
    let is_short = |mut receiver: &Expr| {
        if has_closure
            && let Expr::MethodCall(earlier) = receiver
            && !earlier.args.iter().any(is_closure)
        {
            receiver = &earlier.receiver;
        }
        matches!(receiver, Expr::Path(_))
    };
    if call.args.is_empty() || !is_short(&call.receiver) {
        return None;
    }
    let closure = call.args.iter().position(is_closure);
    let leading = closure
        .filter(|place| place + 1 == call.args.len())
        .unwrap_or(0);
    let head = [leading, 0].into_iter().find_map(|leading| {
        let mut pieces = [
            one_line(&call.receiver)?,
            ".".to_owned(),
            call.method.to_string(),
        ]
        .concat();
        if let Some(types) = &call.turbofish {
            pieces.push_str("::<");
            write(types.args.to_token_stream(), None, &mut pieces);
            pieces.push('>');
        }
        pieces.push('(');
        for arg in call.args.iter().take(leading) {
            pieces.extend([&one_line(arg)?, ", "]);
        }
        (pieces.len() <= WIDEST_HEAD).then_some((pieces, leading))
    });
    let (mut head, leading) = head?;
    let mut args = Vec::from_iter(std::mem::take(&mut call.args).into_iter().skip(leading));
    if let [Expr::Closure(closure)] = &mut args[..]
        && matches!(*closure.body, Expr::Block(_))
        && let body = std::mem::replace(&mut *closure.body, parse_quote!({}))
    {
        let opening = one_line(&closure.clone().into());
        match opening.as_deref().and_then(|text| text.strip_suffix("{}")) {
            Some(opening) => (head, args) = (head + opening, vec![body]),
            None => *closure.body = body,
        }
    }
    Some((head, args))
}

fn one_line(expression: &Expr) -> Option<String> {
    if let Expr::Path(path) = expression
        && let Some(name) = path.path.get_ident()
    {
        return Some(name.to_string());
    }
    let text = file(quote::quote!(const A: A = #expression;));
    let text = text.strip_prefix("const A: A = ")?.strip_suffix(";\n")?;
    (!text.contains('\n')).then(|| text.to_owned())
}

/// Drops the braces that prettyplease puts round an arm's lone `match`, or its lone call with a closure.
fn unbrace_arms(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut whole = String::new();
    // The last lines of the bodies that we are inside.
    let mut ends: Vec<usize> = Vec::new();
    let mut place = 0;
    while let Some(line) = lines.get(place) {
        let line = line
            .get(4 * ends.len()..)
            .filter(|_| indent(line) >= 4 * ends.len())
            .unwrap_or(line);
        let lone_body = line.strip_suffix("=> {").and_then(|pattern| {
            let (first, depth) = (lines.get(place + 1)?.trim_start(), indent(lines[place + 1]));
            let opens = first.starts_with("match ") && first.ends_with(" {")
                || first.ends_with("| {") && !first.starts_with("let ");
            let mut later = opens.then_some(place + 2..lines.len())?;
            let last = later.find(|&later| indent(lines[later]) <= depth)?;
            let is_alone = indent(lines[last]) == depth
                && matches!(lines[last].trim(), "}" | "})")
                && lines.get(last + 1)?.trim() == "}";
            (is_alone && pattern.len() + first.len() + 3 <= WIDEST_LINE)
                .then_some((pattern, first, last))
        });
        if let Some((pattern, first, last)) = lone_body {
            whole.extend([pattern, "=> ", first, "\n"]);
            ends.push(last);
            place += 2;
        } else if ends.pop_if(|last| *last == place).is_some() {
            whole.extend([line, ",\n"]);
            place += 2;
        } else {
            whole.extend([line, "\n"]);
            place += 1;
        }
    }
    whole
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
                let mut inside = String::new();
                write(group.stream(), None, &mut inside);
                let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
                let is_variant = text.ends_with(char::is_alphanumeric);
                if is_variant && column + inside.len() + 3 > WIDEST_LINE {
                    inside = "\n".to_owned();
                    write(group.stream(), depth.map(|depth| depth + 1), &mut inside);
                    inside.extend([",\n", &indent]);
                }
                text.extend(["(", &inside, ")"]);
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
