//! Scratch memory that any back end can use.
#![allow(unsafe_code)]

use super::{Doubles, Intervals, MAX_WIDTH};

#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
struct Block([f64; MAX_WIDTH]);

/// Aligned scratch memory. It grows with zeros, keeps its contents, and never allocates when it is
/// large enough. All views start at the same address.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    blocks: Vec<Block>,
}

impl Buffer {
    /// The first `len` vectors of intervals. Each is its lower bounds, then its upper bounds.
    #[inline(always)]
    pub fn intervals<D: Doubles>(&mut self, len: usize) -> &mut [Intervals<D>] {
        // SAFETY: `Intervals` is `repr(C)` with two fields of type `D`, and `Doubles` is sealed.
        unsafe { self.view(len) }
    }

    /// The first `len` vectors.
    #[inline(always)]
    pub fn doubles<D: Doubles>(&mut self, len: usize) -> &mut [D] {
        // SAFETY: `Doubles` is sealed, and each implementor is nothing but doubles.
        unsafe { self.view(len) }
    }

    /// The first `len` numbers, aligned to 64 bytes.
    #[inline(always)]
    pub fn floats(&mut self, len: usize) -> &mut [f64] {
        // SAFETY: the type is one double.
        unsafe { self.view(len) }
    }

    /// # Safety
    ///
    /// `T` must consist of doubles alone, with no padding.
    #[inline(always)]
    unsafe fn view<T>(&mut self, len: usize) -> &mut [T] {
        const { assert!(align_of::<T>() <= align_of::<Block>()) };
        // A size that saturates is more than `grow` can allocate, so it panics there.
        let blocks = len.saturating_mul(size_of::<T>()).div_ceil(size_of::<Block>());
        if self.blocks.len() < blocks {
            self.grow(blocks);
        }
        // SAFETY: the blocks are initialised, aligned for `T`, long enough and borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(self.blocks.as_mut_ptr().cast(), len) }
    }

    #[cold]
    fn grow(&mut self, blocks: usize) {
        self.blocks.resize(blocks, Block::default());
    }
}
