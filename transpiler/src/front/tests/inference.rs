use super::{diagnose, rendered};
use crate::load::load_text;
use crate::source::SourceMap;

/// Each expected type is the one that GHC infers, up to names and order.
#[test]
fn infers_principal_types() {
    let program = r#"
class Monad m => Store s m | m -> s where { load :: m s; save :: s -> m () }
data Box a = Box { label :: String, item :: a }

compose f g x = f (g x)
mean xs = sum xs / fromIntegral (length xs)
limit = 10
ratio = 2.5
taken = take limit "text"
large = 2 ^ 70
(low, high) = (ratio, 'z')
evens [] = []
evens (x : xs) = x : odds xs
odds xs = evens (drop 1 xs)
both x = let twice f = f . f in (twice not True, twice succ x)
repack box = box { item = () }
change f = load >>= save . f
(<+>) a b = show [a] ++ b
"#;
    let expected = "\
compose :: (a -> b) -> (c -> a) -> c -> b
mean :: (Fractional b, Foldable a) => a b -> b
limit :: Int
ratio :: Double
taken :: String
large :: Integer
low :: Double
high :: Char
evens :: [a] -> [a]
odds :: [a] -> [a]
both :: Enum a => a -> (Bool, a)
repack :: Box a -> Box ()
change :: Store a b => (a -> a) -> b ()
(<+>) :: Show a => a -> String -> String
";
    let mut sources = SourceMap::default();
    let modules = load_text("Main.hs", program, &mut sources).unwrap();
    let checked = crate::front::check(&modules);
    assert_eq!(rendered(&checked.take_diagnostics(), &sources), "");
    assert_eq!(checked.signatures(), expected);
}

#[test]
fn stops_after_a_hundred_errors() {
    let lines: Vec<_> = (0..150).map(|n| format!("x{n} = not 'a'")).collect();
    let report = diagnose(&lines.join("\n"));
    assert_eq!(report.matches("mismatched types").count(), 100);
    assert!(report.ends_with("stopped after 100 errors"));
}
