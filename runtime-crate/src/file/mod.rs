//! Packed values in files.
//!
//! Every function takes a description of the value's type, which the transpiler writes. A file in
//! Siamang's format is mapped, validated once and then read in place. **It must not be changed by
//! another program while its value is in use.** Writing a new file to the same path here is safe.

#[cfg(target_endian = "big")]
compile_error!("packed files are little-endian, and are read in place");

mod bind;
mod convert;
mod description;
mod disk;
mod error;
mod format;
mod held;
mod load;
mod plan;

pub use error::Error;
pub(crate) use held::Bulk;

use crate::gibbon::{SYMBOLS, symbols::Symbols};
use crate::memory::Addr;
use crate::{Heap, Owned, Value, Vector, fail};
use convert::Source;
use description::Description;
use error::Cause;
use load::Input;
use plan::{Medium, Plan};
use std::path::Path;

/// How a file is written. Reading tells them apart by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Checked, typed, and read in place.
    Siamang,
    /// Gibbon's bare pre-order bytes, which keep no sharing and no symbol's text.
    Gibbon,
}

/// Reads a value into a region of its own.
pub fn load<V: Value<'static>>(path: &Path, description: &str) -> Result<Owned<V>, Error> {
    load_into_family(path, description, None)
}

fn load_into_family<V: Value<'static>>(
    path: &Path,
    description: &str,
    family: Option<u64>,
) -> Result<Owned<V>, Error> {
    with_description(path, description, |description| {
        let memory = bind::bind(description, V::SHAPE).ok_or(Cause::Misdescribed)?;
        let input = Input::open(path, description, &SYMBOLS)?;
        // SAFETY: the plan is that of `V`, and the value points only to what the region keeps.
        unsafe { Owned::uncollected(family, |heap| input.into_value(&memory, heap)) }
    })
}

/// Writes a value. Whoever reads the path meanwhile sees the old file or the whole new one.
pub fn save<'r, V: Value<'r>>(
    path: &Path,
    description: &str,
    value: V,
    format: Format,
) -> Result<(), Error> {
    with_description(path, description, |description| {
        let memory = bind::bind(description, V::SHAPE).ok_or(Cause::Misdescribed)?;
        let mut stored = vec![0_u8; V::SHAPE.size];
        let at = Addr::of(stored.as_mut_ptr());
        // SAFETY: the value fits, its plan is that of `V`, and `'r` outlasts the call.
        let source = unsafe {
            value.store(at);
            Source::in_memory(&memory, at)
        };
        write_from(source, path, description, format, &SYMBOLS)
    })
}

/// Copies a value, with its sharing, to memory of just its size. Gives that size too.
#[cfg(feature = "embed")]
pub(crate) fn duplicate<V: Value<'static>>(
    value: V,
    description: &str,
) -> Option<(Owned<V>, usize)> {
    let description = Description::parse(description)?;
    let memory = bind::bind(&description, V::SHAPE)?;
    let mut stored = vec![0_u8; V::SHAPE.size];
    let at = Addr::of(stored.as_mut_ptr());
    // SAFETY: the value fits, the plan is that of `V`, and the copy points only to what its region keeps.
    unsafe {
        value.store(at);
        let written =
            convert::convert(&description, Source::in_memory(&memory, at), &memory).ok()?;
        let size = written.bytes.len();
        let copy = Owned::uncollected(None, |heap| {
            Ok::<V, ()>(load::settle(written, Addr::NULL, heap))
        });
        Some((copy.ok()?, size))
    }
}

/// The primitive for [`load`]. The value's memory is kept for as long as the heap's.
pub fn read<'r, V: Value<'r>>(heap: &mut Heap<'r>, path: Vector<'_, char>, description: &str) -> V {
    let path: String = path.iter().collect();
    let family = Some(heap.stream().family);
    let owned = load_into_family::<V::At<'static>>(path.as_ref(), description, family);
    let value = heap.import(&owned.unwrap_or_else(|error| fail(error)));
    // SAFETY: it is a `V` with `'r` put back in place of `'static`.
    unsafe { crate::types::relabel(value) }
}

/// The primitive for [`save`].
pub fn write<'r, V: Value<'r>>(
    path: Vector<'_, char>,
    is_headerless: bool,
    value: V,
    description: &str,
) {
    let path: String = path.iter().collect();
    let format = if is_headerless {
        Format::Gibbon
    } else {
        Format::Siamang
    };
    save(path.as_ref(), description, value, format).unwrap_or_else(|error| fail(error));
}

fn with_description<T>(
    path: &Path,
    text: &str,
    work: impl FnOnce(&Description) -> Result<T, Cause>,
) -> Result<T, Error> {
    let outcome = Description::parse(text)
        .ok_or(Cause::Misdescribed)
        .and_then(|description| work(&description));
    outcome.map_err(|cause| Error {
        path: path.to_owned(),
        cause,
    })
}

fn write_from(
    source: Source<'_>,
    path: &Path,
    description: &Description,
    format: Format,
    symbols: &Symbols,
) -> Result<(), Cause> {
    let plan = match format {
        Format::Siamang => Plan::file(description),
        Format::Gibbon => Plan::sequential(description, Medium::Headerless),
    };
    let mut written = convert::convert(description, source, &plan)?;
    let preface = match format {
        Format::Siamang => format::preface(description, &mut written, symbols),
        Format::Gibbon => Vec::new(),
    };
    disk::replace(path, [&preface, &written.bytes]).map_err(Cause::Unwritable)
}

/// What the transpiler and its interpreter share with this module. A flat value has a tag for
/// every line of its description that it passes through, and then that line's fields in order.
#[doc(hidden)]
pub mod parts {
    use super::*;

    pub fn load_flat(path: &Path, description: &str, symbols: &Symbols) -> Result<Vec<u8>, Error> {
        with_description(path, description, |description| {
            let flat = Plan::sequential(description, Medium::Flat);
            Ok(Input::open(path, description, symbols)?
                .convert(&flat, &convert::Lent::default())?
                .bytes)
        })
    }

    pub fn save_flat(
        path: &Path,
        description: &str,
        value: &[u8],
        format: Format,
        symbols: &Symbols,
    ) -> Result<(), Error> {
        with_description(path, description, |description| {
            let flat = Plan::sequential(description, Medium::Flat);
            write_from(
                Source::in_bytes(&flat, value),
                path,
                description,
                format,
                symbols,
            )
        })
    }
}
