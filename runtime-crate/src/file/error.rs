use std::fmt::{self, Display};
use std::path::PathBuf;

/// Why a packed file could not be read or written. Its message names the file and the cause.
#[derive(Debug)]
pub struct Error {
    pub(super) path: PathBuf,
    pub(super) cause: Cause,
}

#[derive(Debug)]
pub(super) enum Cause {
    Unreadable(std::io::Error),
    Unwritable(std::io::Error),
    Empty,
    Length {
        found: usize,
        expected: u64,
    },
    Version(u32),
    Checksum,
    WrongType {
        found: String,
        expected: String,
    },
    /// The position counts from the start of the value.
    Malformed(usize, Fault),
    /// A file with no header that is not a value of the type either.
    NotOfType {
        expected: String,
        at: usize,
        fault: Fault,
    },
    HeaderlessVector,
    WideCharacter(u64),
    Cyclic,
    TooLarge,
    Misdescribed,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Tag(usize),
    Scalar(u64),
    Unfinished,
    Surplus,
    Link,
    Index,
}

impl std::error::Error for Error {}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.cause)
    }
}

impl Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::Unreadable(error) => write!(f, "cannot read the file: {error}"),
            Cause::Unwritable(error) => write!(f, "cannot write the file: {error}"),
            Cause::Empty => write!(f, "the file is empty"),
            &Cause::Length { found, expected } => {
                let state = if (found as u64) < expected {
                    "truncated"
                } else {
                    "damaged"
                };
                write!(
                    f,
                    "the file is {state}: it has {found} bytes, and should have {expected}"
                )
            }
            Cause::Version(version) => {
                let known = super::format::VERSION;
                write!(
                    f,
                    "the file is in format version {version}, and this program reads version {known}"
                )
            }
            Cause::Checksum => write!(f, "the file is damaged: its checksum does not match"),
            Cause::WrongType { found, expected } if found == expected => write!(
                f,
                "the file has the wrong type: its writer declared {found}, or a type inside it, differently"
            ),
            Cause::WrongType { found, expected } => {
                write!(
                    f,
                    "the file has the wrong type: it holds {found}, and the program expects {expected}"
                )
            }
            Cause::Malformed(at, fault) => {
                write!(f, "the file is damaged: at byte {at} of its value, {fault}")
            }
            Cause::NotOfType {
                expected,
                at,
                fault,
            } => write!(
                f,
                "the file has no header, and does not hold {expected} in Gibbon's format: at byte {at}, {fault}"
            ),
            Cause::HeaderlessVector => {
                write!(
                    f,
                    "a file with no header is in Gibbon's format, which cannot hold a vector or an `Integer`"
                )
            }
            Cause::WideCharacter(code) => {
                write!(
                    f,
                    "the character U+{code:04X} does not fit in the one byte of Gibbon's format"
                )
            }
            Cause::Cyclic => write!(f, "cannot write a vector that contains itself"),
            Cause::TooLarge => write!(f, "out of memory"),
            Cause::Misdescribed => write!(f, "the description is not that of the value's type"),
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Tag(number) => write!(f, "no constructor has the tag {number}"),
            Fault::Scalar(bits) => write!(f, "{bits} is out of range for its field"),
            Fault::Unfinished => write!(f, "the bytes end before the value does, as if truncated"),
            Fault::Surplus => write!(f, "the value ends before the bytes do"),
            Fault::Link => write!(f, "a link leads to no earlier value of its type"),
            Fault::Index => write!(f, "the index disagrees with the value"),
        }
    }
}
