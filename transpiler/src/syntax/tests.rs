use super::{Language, Provenance, parse};
use crate::diagnostic::Diagnostic;
use crate::ir::FileId;
use crate::source::Prepared;

/// The syntax tree without its spans, or the first error's message.
fn tree(text: &str) -> Result<String, String> {
    let provenance = Provenance {
        language: Language::Haskell,
        in_library: false,
    };
    let module = parse(&Prepared::new(FileId::new(0), text), provenance);
    let module = module.map_err(|mut errors| Diagnostic::from(errors.remove(0)).message)?;
    let printed = format!("{:?}", module.decls);
    let parts = printed
        .split("Span {")
        .map(|part| part.split_once('}').map_or(part, |(_, rest)| rest));
    Ok(parts.collect())
}

#[test]
fn layout_means_the_braces_that_it_stands_for() {
    for (laid_out, braced) in [
        ("f = (case x of A -> 1, 2)", "f = (case x of { A -> 1 }, 2)"),
        (
            "f = let a, b :: T; a = 1 in a",
            "f = let { a, b :: T; a = 1 } in a",
        ),
        (
            "f = [y | let y = 1, y > 0]",
            "f = [y | let { y = 1 }, y > 0]",
        ),
        (
            "f = [case x of A | p, q -> 1, 2]",
            "f = [case x of { A | p, q -> 1 }, 2]",
        ),
        (
            "f = [case x of A -> 1 | x <- xs]",
            "f = [case x of { A -> 1 } | x <- xs]",
        ),
        (
            "f | a = case x of A -> 1 | b = 2",
            "f | a = case x of { A -> 1 } | b = 2",
        ),
        ("f | let y = 1 = y", "f | let { y = 1 } = y"),
        (
            "f = if a then do b else do c",
            "f = if a then do { b } else do { c }",
        ),
        ("f = case do a of b -> c", "f = case do { a } of { b -> c }"),
        (
            "f = R { a = do b, c = \\case d -> e }",
            "f = R { a = do { b }, c = \\case { d -> e } }",
        ),
        ("f = do\n  a\n  b\n  <|> c", "f = do { a; b } <|> c"),
        (
            "f = do\n  a\n  where\n  a = b",
            "f = do { a } where { a = b }",
        ),
        (
            "f = case x of\n  A -> a\n  where a = b",
            "f = case x of { A -> a } where { a = b }",
        ),
        (
            "f = do\n  if a\n  then b\n  else c\n  d",
            "f = do { if a then b else c; d }",
        ),
        ("f = do\n  a $ do\n  b\n  c", "f = do { a $ do { b; c } }"),
        (
            "f = let a = let b = 1 in b\n    in a",
            "f = let { a = let { b = 1 } in b } in a",
        ),
        ("f = a where\ng = b", "f = a where {}; g = b"),
        ("f = do\n\ta\n        b", "f = do { a; b }"),
        (
            "f = if | a -> if | b -> 1\n       | c -> 2",
            "f = if { | a -> if { | b -> 1 } | c -> 2 }",
        ),
        ("f = 1\ng = 2", "{ f =\n1;; g = 2; }"),
    ] {
        assert!(tree(braced).is_ok(), "{braced}: {:?}", tree(braced));
        assert_eq!(tree(laid_out), tree(braced), "{laid_out}");
    }
}

#[test]
fn extensions_that_are_off_do_not_take_names_or_spacing() {
    for (tight, spaced) in [
        ("f = g.h.i", "f = g . h . i"),
        ("f = [x|x<-xs]", "f = [ x | x <- xs ]"),
        ("f = g $x", "f = g $ x"),
        ("f = a!b", "f = a ! b"),
        (
            "pattern mdo rec = (#) proc ?x",
            "pattern mdo rec = ( # ) proc ? x",
        ),
        ("via as family = stock%1", "via as family = stock % 1"),
    ] {
        assert!(tree(tight).is_ok(), "{tight}: {:?}", tree(tight));
        assert_eq!(tree(tight), tree(spaced));
    }
}

#[test]
fn nesting_is_read_up_to_its_limit() {
    let roomy = std::thread::Builder::new().stack_size(256 << 20);
    roomy.spawn(nest_to_the_limit).unwrap().join().unwrap();
}

fn nest_to_the_limit() {
    for link in ["x + ", "if x == 1 then 1 else ", "let y = x in ", "\\x -> "] {
        let chain = |length| tree(&format!("f = {}1", link.repeat(length)));
        assert!(chain(super::depth::MAX_DEPTH - 10).is_ok(), "{link}");
        assert!(
            chain(10_000).unwrap_err().contains("beyond the limit"),
            "{link}"
        );
    }
    for (open, close) in [
        ("(", ")"),
        ("[", "]"),
        ("case x of y -> ", ""),
        ("do ", ""),
        ("R { a = ", "}"),
    ] {
        let nested = |depth| {
            tree(&format!(
                "f = {}1{}",
                open.repeat(depth),
                close.repeat(depth)
            ))
        };
        assert!(nested(super::layout::MAX_BLOCKS - 1).is_ok(), "{open}");
        assert!(
            nested(100_000).unwrap_err().contains("beyond the limit"),
            "{open}"
        );
    }
}
