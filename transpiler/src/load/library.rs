//! The standard library, which is embedded as Haskell source.

use include_dir::{Dir, include_dir};

use super::Language;

static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/library");

pub(super) const PRELUDE: &str = "Prelude";

/// The dialect's primitives, which are written in ordinary Haskell.
pub(super) const GIBBON_BUILTIN: &str = "Gibbon.Builtin";

pub(super) fn file_name(module: &str) -> String {
    format!("{}.hs", module.replace('.', "/"))
}

pub(super) fn text(module: &str) -> Option<&'static str> {
    LIBRARY.get_file(file_name(module))?.contents_utf8()
}

/// Whether programs are meant to import it.
pub(crate) fn is_public(module: &str) -> bool {
    !module.starts_with("Base.")
        && !module.starts_with(GIBBON_BUILTIN)
        && !module.contains(".Internal")
}

pub(crate) fn is_gibbon(module: &str) -> bool {
    module.starts_with("Gibbon.")
}

pub(super) fn language(module: &str) -> Language {
    if is_gibbon(module) && !module.starts_with(GIBBON_BUILTIN) {
        Language::Gibbon
    } else {
        Language::Haskell
    }
}

/// Whether a file of this name is passed over: it is a stand-in that lets GHC build the program.
pub(super) fn overrides_files(module: &str) -> bool {
    module == PRELUDE || module == "Siamang" || is_gibbon(module)
}

pub(crate) fn module_names() -> Vec<String> {
    let (mut names, mut pending) = (Vec::new(), vec![&LIBRARY]);
    while let Some(folder) = pending.pop() {
        pending.extend(folder.dirs());
        names.extend(
            folder.files().filter_map(|file| {
                Some(file.path().to_str()?.strip_suffix(".hs")?.replace('/', "."))
            }),
        );
    }
    names.sort();
    names
}
