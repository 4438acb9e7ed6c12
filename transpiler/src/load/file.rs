//! Prepares and parses one file.

use std::path::Path;

use super::{Language, LoadError, LoadedModule, Location, library};
use crate::diagnostic::Diagnostic;
use crate::ir::FileId;
use crate::source::{self, Predefined, Prepared, SourceError, SourceMap};
use crate::syntax::ast::{self, DeclKind};
use crate::syntax::{self, Provenance};

const GIBBON_ENTRY: &str = "gibbon_main";

type Parsed = Result<LoadedModule, Vec<Diagnostic>>;

/// The root's own text decides the program's language. The two preprocess differently, so a file
/// that may be in the dialect is first read as if it were.
pub(super) fn parse_root(file: FileId, sources: &mut SourceMap) -> Parsed {
    let text = sources.file(file).text();
    if text.contains(GIBBON_ENTRY) || text.contains("Gibbon.") {
        let starts_a_line = |word| text.lines().any(|line| line.starts_with(word));
        let seems_gibbon = starts_a_line(GIBBON_ENTRY)
            || (starts_a_line("import Gibbon.") && !starts_a_line("main"));
        match parse(
            file,
            Provenance {
                language: Language::Gibbon,
                in_library: false,
            },
            sources,
        ) {
            Ok(module) if is_gibbon_root(&module.ast) => return Ok(without_main(module)),
            Err(errors) if seems_gibbon => return Err(errors),
            _ => {}
        }
    }
    parse(
        file,
        Provenance {
            language: Language::Haskell,
            in_library: false,
        },
        sources,
    )
}

/// A file on disk is in the language of its importer.
pub(super) fn parse_import(
    location: &Location,
    import: &ast::Ident,
    language: Language,
    sources: &mut SourceMap,
) -> Parsed {
    let (file, provenance) = match location {
        Location::Library(module) => {
            let text = library::text(module).unwrap_or_default().to_owned();
            let file = sources.add(
                format!("<library>/{}", library::file_name(module)),
                None,
                text,
            );
            (
                file,
                Provenance {
                    language: library::language(module),
                    in_library: true,
                },
            )
        }
        Location::Disk(path) => {
            let unreadable = |cause| LoadError::Unreadable {
                import: import.clone(),
                path: path.clone(),
                cause,
            };
            let text = source::read(path).map_err(|cause| vec![unreadable(cause).into()])?;
            (
                sources.add(path.display().to_string(), Some(path.clone()), text),
                Provenance {
                    language,
                    in_library: false,
                },
            )
        }
    };
    let module = parse(file, provenance, sources)?;
    match module.language {
        Language::Gibbon => Ok(without_main(module)),
        Language::Haskell if module.ast.name.text == import.text => Ok(module),
        Language::Haskell => Err(vec![
            LoadError::Misnamed {
                import: import.clone(),
                declared: module.ast.name,
            }
            .into(),
        ]),
    }
}

fn parse(file: FileId, provenance: Provenance, sources: &mut SourceMap) -> Parsed {
    let Provenance {
        language,
        in_library,
    } = provenance;
    let text = prepare(file, language, sources).map_err(|error| vec![error.into()])?;
    match syntax::parse(&text, provenance) {
        Ok(ast) => Ok(LoadedModule {
            ast,
            imports: Vec::new(),
            language,
            in_library,
            file,
        }),
        Err(errors) => {
            let mut errors: Vec<_> = errors.into_iter().map(Diagnostic::from).collect();
            syntax::blame_extensions(&syntax::extensions(&text), &mut errors);
            Err(errors)
        }
    }
}

fn prepare(
    file: FileId,
    language: Language,
    sources: &mut SourceMap,
) -> Result<Prepared, SourceError> {
    let source = sources.file(file);
    let is_literate = Path::new(source.name())
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("lhs"));
    let plain = match is_literate {
        true => Prepared::new(file, &source::unlit(source.text())),
        false => Prepared::new(file, source.text()),
    };
    let predefined = match language {
        Language::Gibbon => Predefined::None,
        Language::Haskell
            if syntax::extensions(&plain)
                .iter()
                .any(|name| name.text == "CPP") =>
        {
            Predefined::Ghc
        }
        Language::Haskell => return Ok(plain),
    };
    let folder = source.path().and_then(Path::parent).map(Path::to_owned);
    source::preprocess(file, plain.text(), folder.as_deref(), predefined, sources)
}

fn is_gibbon_root(module: &ast::Module) -> bool {
    let defines = |name| module.decls.iter().any(|decl| is_function(decl, name));
    defines(GIBBON_ENTRY)
        || (!defines("main")
            && module
                .imports
                .iter()
                .any(|import| library::is_gibbon(&import.module.text)))
}

fn is_function(decl: &ast::Decl, name: &str) -> bool {
    matches!(&decl.kind, DeclKind::Function(function) if function.name.text == name)
}

/// In the dialect, `main` is there for GHC and is not read.
fn without_main(mut module: LoadedModule) -> LoadedModule {
    module.ast.decls.retain_mut(|decl| match &mut decl.kind {
        DeclKind::Signature(names, _) => {
            names.retain(|name| name.text != "main");
            !names.is_empty()
        }
        _ => !is_function(decl, "main"),
    });
    module
}
