//! The memory of a value that the host keeps.
//!
//! A result may point into its arguments, so it keeps their memory too. To stop a loop of calls
//! from keeping every version, a result that holds far more than it can need is copied.

use crate::heap::Region;
use crate::memory::{Addr, BLOCK, Block, Stream};
use crate::types::Target;
use crate::{Owned, Value};
use std::any::Any;
use std::sync::Arc;

/// A value this small is copied out of its block, which is many times larger.
const SMALL: usize = 1 << 10;
/// How many times what it may need a value may hold.
const WASTE: usize = 4;

type Memory = Arc<dyn Any + Send + Sync>;

pub(super) struct Keeper {
    _memory: Vec<Memory>,
    parents: Vec<Arc<Keeper>>,
    /// The bytes of its memory and its ancestors'. One reached in two ways counts twice.
    pub(super) held: usize,
    /// The most bytes that any one of them has in use.
    needed: usize,
}

impl Keeper {
    /// Keeps a region whose task has ended with `value` and with its cursor at `top`.
    ///
    /// # Safety
    /// Nothing else uses the region.
    pub(super) unsafe fn of_result<V: Value<'static>>(
        mut region: Region,
        top: Addr,
        value: V,
    ) -> Self {
        // SAFETY: the caller's promise.
        let (position, stream) = unsafe { (Stream::position(top), region.0.as_mut()) };
        stream.shrink();
        let mut parents = Vec::new();
        for import in std::mem::take(&mut stream.imports) {
            match import.downcast::<Keeper>() {
                Ok(parent) => parents.push(parent),
                Err(other) => stream.imports.push(other),
            }
        }
        parents.sort_by_key(Arc::as_ptr);
        parents.dedup_by_key(|parent| Arc::as_ptr(parent));
        if !parents.is_empty() && is_self_contained(stream, value) {
            parents.clear();
        }
        let (blocks, holdings) = (stream.blocks.len() * BLOCK, stream.held_from(0));
        Keeper {
            held: (parents.iter()).fold(blocks + holdings, |sum, parent| {
                sum.saturating_add(parent.held)
            }),
            needed: (parents.iter())
                .fold(position + holdings, |most, parent| most.max(parent.needed)),
            _memory: vec![Arc::new(region)],
            parents,
        }
    }

    /// Keeps a value that was loaded or copied to `size` bytes beside its region.
    pub(super) fn of_image<V: Value<'static>>(image: Owned<V>, size: usize) -> (V, Self) {
        let (value, region) = image.into_parts();
        let mut region = Arc::into_inner(region).expect("a fresh value has one owner");
        // SAFETY: we are that owner.
        let stream = unsafe { region.0.as_mut() };
        let (memory, held) = match stream.held_from(0) {
            // Only vectors and integers put anything in the region itself.
            0 => (std::mem::take(&mut stream.imports), size),
            holdings => (vec![Arc::new(region) as Memory], size + holdings),
        };
        (
            value,
            Keeper {
                _memory: memory,
                parents: Vec::new(),
                held,
                needed: held,
            },
        )
    }

    pub(super) fn is_wasteful(&self) -> bool {
        self.needed < SMALL || self.held / WASTE > self.needed + 2 * BLOCK
    }
}

/// Whether the value and the stream plainly point nowhere else.
fn is_self_contained<V: Value<'static>>(stream: &Stream, value: V) -> bool {
    // SAFETY: the stream's task has ended, and we are its only user.
    let has_no_pointer = |block: &Block| unsafe { block.header() }.last_pointer == Addr::NULL;
    let mut is_within = stream.held_from(0) == 0 && stream.blocks.iter().all(has_no_pointer);
    let mut stored = vec![0_u8; V::SHAPE.size];
    let at = Addr::of(stored.as_mut_ptr());
    // SAFETY: the value fits, and a pointer to a packed value is stored as a distance.
    unsafe {
        value.store(at);
        V::SHAPE.each_pointer(at, &mut |slot, target| {
            is_within = is_within
                && matches!(target, Target::Packed(_))
                && stream
                    .blocks
                    .contains(&Block::around(slot.jump(slot.read())));
        });
    }
    is_within
}

impl Drop for Keeper {
    /// A line of ancestors may be longer than the host's stack is deep.
    fn drop(&mut self) {
        while let Some(parent) = self.parents.pop() {
            if let Some(mut orphan) = Arc::into_inner(parent) {
                self.parents.append(&mut orphan.parents);
            }
        }
    }
}
