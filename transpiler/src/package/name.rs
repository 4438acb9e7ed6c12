use heck::ToSnakeCase;
use std::fmt;
use std::path::Path;

/// Names that Cargo, rustc or Windows keep for themselves, and those of the runtime's dependencies.
const RESERVED: &str = "alloc aux build con core deps examples gen incremental libc nul prn \
                        proc_macro rayon siamang_rt std target test";
const LONGEST: usize = 60;

/// A name that serves for a Cargo package, a Rust crate and a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CrateName(String);

impl CrateName {
    pub fn of_file(source: &Path) -> Self {
        Self::new(&source.file_stem().unwrap_or_default().to_string_lossy())
    }

    pub fn new(wanted: &str) -> Self {
        let ascii = wanted.replace(|c: char| !c.is_ascii(), " ");
        let mut name = ascii.to_snake_case();
        name.truncate(LONGEST);
        Self(if name.is_empty() {
            "program".to_owned()
        } else if name.starts_with(|c: char| c.is_ascii_digit()) || is_reserved(&name) {
            format!("hs_{name}")
        } else {
            name
        })
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

fn is_reserved(name: &str) -> bool {
    RESERVED.split_whitespace().any(|word| word == name)
        || syn::parse_str::<syn::Ident>(name).is_err()
}

impl fmt::Display for CrateName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_file_names_become_crate_names() {
        for (file, name) in [
            ("src/ConstFold.hs", "const_fold"),
            ("my program (2).lhs", "my_program_2"),
            ("2048.hs", "hs_2048"),
            ("match.hs", "hs_match"),
            ("Self.hs", "hs_self"),
            ("rayon.hs", "hs_rayon"),
            ("siamang-rt.hs", "hs_siamang_rt"),
            ("say \"hi\"\n.hs", "say_hi"),
            ("дерево.hs", "program"),
        ] {
            assert_eq!(CrateName::of_file(Path::new(file)).as_str(), name);
        }
    }
}
