//! Interval arithmetic on several boxes at once: one lane is one box.
//!
//! **This module is no part of the API.** Boxwood's crates share it, and it changes freely.
//!
//! Write a [`Kernel`] once, generic over [`Doubles`], and [`dispatch`] it to a back end.
//!
//! # The lane rule
//!
//! Where all operands of a lane are non-empty, the result encloses the true set, has no NaN, and
//! is empty (`lo > hi`) only if that set is. A lane with an empty or NaN operand holds garbage
//! afterwards, but never panics, hangs or disturbs another lane. Callers keep a mask of live lanes.
//!
//! # Inlining
//!
//! An intrinsic is one instruction only inside a function that has its target feature. So all code
//! that is generic over [`Doubles`], closures included, is `#[inline(always)]` or sits in
//! [`Doubles::outlined`].

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod basic;
mod buffer;
mod doubles;
mod exponential;
mod hyperbolic;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma"),
    target_arch = "aarch64"
))]
mod inari;
mod intervals;
mod inverse_trig;
mod piecewise;
mod portable;
mod power;
mod series;
mod table;
#[cfg(test)]
mod tests;
mod trig;
mod widen;

pub use backend::{Arithmetic, Kernel, ParseArithmeticError, dispatch};
pub use buffer::Buffer;
pub use doubles::{Doubles, MAX_WIDTH, Mask};
pub use intervals::Intervals;
