use std::ops::Range;

use crate::ir::{FileId, Span};

/// Text made from a source file, which remembers where each of its parts came from.
#[derive(Clone, Debug)]
pub(crate) struct Prepared {
    file: FileId,
    text: String,
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    start: usize,
    origin: Span,
    /// It is a copy of its origin, rather than a replacement for it.
    verbatim: bool,
}

impl Prepared {
    /// `text` has the offsets of the file itself.
    pub(crate) fn new(file: FileId, text: &str) -> Prepared {
        let mut prepared = Prepared::empty(file);
        prepared.copy(text, 0);
        prepared
    }

    pub(super) fn empty(file: FileId) -> Prepared {
        Prepared {
            file,
            text: String::new(),
            pieces: Vec::new(),
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The part of the source file that a range of this text stands for.
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        let first = self.origin_of_byte(range.start);
        if range.is_empty() {
            return Span {
                end: first.start,
                ..first
            };
        }
        first.to(self.origin_of_byte(range.end - 1))
    }

    /// Appends text that stands at `offset` in the file.
    pub(super) fn copy(&mut self, text: &str, offset: usize) {
        let origin = Span {
            file: self.file,
            start: offset as u32,
            end: (offset + text.len()) as u32,
        };
        match self.pieces.last_mut() {
            Some(last) if last.verbatim && last.origin.end == origin.start => {
                last.origin.end = origin.end
            }
            _ => self.pieces.push(Piece {
                start: self.text.len(),
                origin,
                verbatim: true,
            }),
        }
        self.text.push_str(text);
    }

    /// Appends text that takes the place of `origin`.
    pub(super) fn replace(&mut self, text: &str, origin: Span) {
        self.pieces.push(Piece {
            start: self.text.len(),
            origin,
            verbatim: false,
        });
        self.text.push_str(text);
    }

    fn origin_of_byte(&self, offset: usize) -> Span {
        match self.pieces[..self.pieces.partition_point(|piece| piece.start <= offset)].last() {
            Some(piece) if piece.verbatim => {
                let start = piece.origin.start + (offset - piece.start) as u32;
                Span {
                    start,
                    end: start + 1,
                    ..piece.origin
                }
            }
            Some(piece) => piece.origin,
            None => Span {
                file: self.file,
                start: 0,
                end: 0,
            },
        }
    }
}
