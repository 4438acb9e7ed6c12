//! What the back end makes of small programs. The fixtures and `tests/random` check their meaning.

mod checker;
mod regions;
mod reports;

use crate::driver::{Pipeline, Refused};

/// Runs a job of the pipeline on a module that is saved as `Main.hs` in the folder that the job is told.
fn compiled<T: Send>(
    source: &str,
    job: impl FnOnce(&mut Pipeline, &str) -> Result<T, Refused> + Send,
) -> T {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Main.hs");
    std::fs::write(&file, source).unwrap();
    let config = crate::Config::new(&file).parallel(crate::Parallel::Annotated);
    let folder = file.to_str().unwrap().trim_end_matches("Main.hs");
    let outcome = Pipeline::run(&config, |pipeline| job(pipeline, folder));
    outcome.unwrap_or_else(|error| panic!("{error}")).0
}

/// Has a writer, a fork, a scan, an offset, an indirection, a late head and a loop with a region.
const PASSES: &str = "\
data Exp = Lit Int | Plus Exp Exp | Sub Exp Exp
data Sized = Tip | Bin Int Sized Sized

build :: Int -> Exp
build 0 = Lit 1
build n = let (a, b) = build (n - 1) ∥ build (div n 2) in Plus a b

bump :: Exp -> Exp
bump (Lit n) = Lit (n + 1)
bump (Plus a b) = Plus (bump a) (bump b)
bump (Sub a b) = Sub (bump a) (bump b)

eval :: Exp -> Int
eval (Lit n) = n
eval (Plus a b) = eval a * eval b
eval (Sub a b) = eval a - eval b

measure :: Exp -> (Sized, Int)
measure (Lit _) = (Tip, 1)
measure (Sub a b) = (Tip, eval a + eval b)
measure (Plus a b) =
  let (l, m) = measure a
      (r, n) = measure b
   in (Bin (m + n) l r, m + n)

grow :: Sized -> Sized
grow Tip = Bin 1 Tip Tip
grow (Bin n l r) = Bin (n + 1) l (grow r)

spine :: Sized -> Int
spine Tip = 0
spine (Bin n _ r) = n + spine r

repeatedly :: Int -> Exp -> Exp
repeatedly 0 e = e
repeatedly n e = repeatedly (n - 1) (bump e)

gibbon_main =
  let e = repeatedly 3 (build sizeParam)
   in eval e + spine (grow (fst (measure e)))
";
