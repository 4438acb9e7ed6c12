//! How a vector keeps its elements. Handles alias freely, across threads too, so access is
//! atomic unless one thread owns the vector, and an element that a race could tear into something invalid is kept behind a pointer.

use super::Owner;
use crate::Value;
use crate::memory::{Addr, Content, Holding};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64};

pub(super) struct Cells<T>(PhantomData<T>);

/// Room for a stored `T` rounded up to whole units: storing never makes a value twice as large.
#[repr(C, align(8))]
struct Buffer<T>(MaybeUninit<[T; 2]>, u64);

impl<'r, T: Value<'r>> Cells<T> {
    pub(super) const ARE_BOXED: bool = T::SHAPE.has_pointers
        || !T::SHAPE.survives_tearing(0, Self::UNIT)
        || T::SHAPE.size.next_multiple_of(8) > size_of::<Buffer<T>>();

    /// SIMD does little for wider elements, and each access to one that may be owned is compiled twice.
    pub(super) const MAY_BE_OWNED: bool = !Self::ARE_BOXED && T::SHAPE.size <= 32;

    /// The bytes of one atomic access.
    const UNIT: usize = match T::SHAPE.size {
        size @ ..=8 => size.next_power_of_two(),
        size if size.next_multiple_of(4) % 8 == 4 => 4,
        _ => 8,
    };

    /// The bytes of one cell.
    pub(super) const STRIDE: usize = match T::SHAPE.size {
        _ if Self::ARE_BOXED => size_of::<usize>(),
        0 => 1,
        size => size.next_multiple_of(Self::UNIT),
    };

    /// Zeroed storage for `count` elements. Zeros are a valid element, or a box that is missing.
    #[inline]
    pub(super) fn allocate(count: usize, owner: Owner) -> NonNull<Holding> {
        let content = if Self::ARE_BOXED {
            Content::Boxes
        } else {
            Content::Words
        };
        let owner = if Self::MAY_BE_OWNED || owner == Owner::HEAP {
            owner
        } else {
            Owner::ANYONE
        };
        Holding::allocate(content, count, Self::STRIDE, owner)
    }

    /// # Safety
    /// `cell` is a cell of `T`, and they are not boxed.
    #[inline(always)]
    pub(super) unsafe fn read(cell: Addr) -> T {
        let mut buffer = Buffer::<T>(MaybeUninit::uninit(), 0);
        let copy = (&raw mut buffer).cast::<u8>();
        // SAFETY: the cell is aligned to its unit, the buffer fits it, and what it holds is valid however torn.
        unsafe {
            for at in (0..Self::STRIDE / Self::UNIT).map(|unit| unit * Self::UNIT) {
                let (from, to) = (cell.plus(at), copy.add(at));
                match Self::UNIT {
                    1 => to.write(AtomicU8::from_ptr(from.pointer()).load(Relaxed)),
                    2 => to
                        .cast::<u16>()
                        .write(AtomicU16::from_ptr(from.pointer()).load(Relaxed)),
                    4 => to
                        .cast::<u32>()
                        .write(AtomicU32::from_ptr(from.pointer()).load(Relaxed)),
                    _ => to
                        .cast::<u64>()
                        .write(AtomicU64::from_ptr(from.pointer()).load(Relaxed)),
                }
            }
            T::load(Addr::local(copy))
        }
    }

    /// # Safety
    /// As [`read`](Self::read).
    #[inline(always)]
    pub(super) unsafe fn write(cell: Addr, value: T) {
        let mut buffer = MaybeUninit::<Buffer<T>>::zeroed();
        let copy = buffer.as_mut_ptr().cast::<u8>();
        // SAFETY: as in `read`; the padding is zero.
        unsafe {
            value.store(Addr::local(copy));
            for at in (0..Self::STRIDE / Self::UNIT).map(|unit| unit * Self::UNIT) {
                let (from, to) = (copy.add(at), cell.plus(at));
                match Self::UNIT {
                    1 => AtomicU8::from_ptr(to.pointer()).store(from.read(), Relaxed),
                    2 => {
                        AtomicU16::from_ptr(to.pointer()).store(from.cast::<u16>().read(), Relaxed)
                    }
                    4 => {
                        AtomicU32::from_ptr(to.pointer()).store(from.cast::<u32>().read(), Relaxed)
                    }
                    _ => {
                        AtomicU64::from_ptr(to.pointer()).store(from.cast::<u64>().read(), Relaxed)
                    }
                }
            }
        }
    }
}
