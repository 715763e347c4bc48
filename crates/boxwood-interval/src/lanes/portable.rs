//! Plain arrays that round to nearest and then widen, written so that the compiler vectorises them.

use std::marker::PhantomData;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::basic::{Basics, Directed};
use super::doubles::{Bits, Doubles, INTEGERS_FROM, Mask};
use super::widen::widened_bounds;

/// Four lanes are two NEON or SSE2 registers: enough to hide latency, and few enough not to spill.
pub(super) type Portable = Array<4, Directed>;

/// Whether `f64::mul_add` is an instruction. Elsewhere it is a slow library call.
const HAS_FMA: bool = cfg!(any(target_feature = "fma", target_arch = "aarch64"));

/// Whether `f64::floor` and `f64::round_ties_even` are instructions.
const HAS_ROUNDING: bool = cfg!(any(target_feature = "sse4.1", target_arch = "aarch64"));

/// `N` lanes whose basic interval operations are those of `B`.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub(super) struct Array<const N: usize, B>([f64; N], PhantomData<B>);

/// All ones or all zeros in each lane.
#[derive(Clone, Copy, Debug)]
pub(super) struct ArrayMask<const N: usize>([u64; N]);

/// An array whose element `$lane` is `$value`. Unlike `array::from_fn`, it is sure to be inlined.
macro_rules! each {
    ($lane:ident => $value:expr) => {{
        let mut lanes = [Default::default(); N];
        let mut $lane = 0;
        while $lane < N {
            lanes[$lane] = $value;
            $lane += 1;
        }
        lanes
    }};
}

#[inline(always)]
fn ones_if(condition: bool) -> u64 {
    if condition { u64::MAX } else { 0 }
}

impl<const N: usize, B: Basics> Array<N, B> {
    #[inline(always)]
    fn new(lanes: [f64; N]) -> Self {
        Self(lanes, PhantomData)
    }

    /// A fused sum with +0 turns an exact −0 into +0, but lets an underflow keep its sign.
    #[inline(always)]
    fn signed_product(self, other: Self) -> Self {
        let zero = Self::zero();
        if HAS_FMA {
            self.mul_add(other, zero)
        } else {
            Self::select(self.eq(zero) | other.eq(zero), zero, self * other)
        }
    }

    #[inline(always)]
    fn signed_quotient(self, other: Self) -> Self {
        Self::select(self.eq(Self::zero()), Self::zero(), self / other)
    }

    /// Adds one to the bits of a negative number, and takes one from those of a positive one. That
    /// makes a NaN of +0 and of −∞, and `min` then returns its second operand.
    #[inline(always)]
    fn step_down(self) -> Self {
        let stepped = each!(i => {
            let bits = self.0[i].to_bits() as i64;
            f64::from_bits(bits.wrapping_sub((bits >> 63) | 1) as u64)
        });
        Self::new(stepped).min(self)
    }
}

impl<const N: usize, B: Basics> Bits for Array<N, B> {
    #[inline(always)]
    fn and_bits(self, other: Self) -> Self {
        Self::new(each!(i => f64::from_bits(self.0[i].to_bits() & other.0[i].to_bits())))
    }
    #[inline(always)]
    fn or_bits(self, other: Self) -> Self {
        Self::new(each!(i => f64::from_bits(self.0[i].to_bits() | other.0[i].to_bits())))
    }
    #[inline(always)]
    fn shift_into_exponent(self) -> Self {
        Self::new(each!(i => f64::from_bits(self.0[i].to_bits() << 52)))
    }
    #[inline(always)]
    fn shift_out_of_exponent(self) -> Self {
        Self::new(each!(i => f64::from_bits(self.0[i].to_bits() >> 52)))
    }
}

impl<const N: usize, B: Basics> Doubles for Array<N, B> {
    const WIDTH: usize = N;
    type Mask = ArrayMask<N>;
    type Basics = B;

    #[inline(never)]
    fn outlined<R>(f: impl FnOnce() -> R) -> R {
        f()
    }
    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self::new([x; N])
    }
    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        let from = &from[..N];
        Self::new(each!(i => from[i]))
    }
    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        to[..N].copy_from_slice(&self.0);
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::new(each!(i => if self.0[i] < other.0[i] { self.0[i] } else { other.0[i] }))
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::new(each!(i => if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] }))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self::new(each!(i => self.0[i].sqrt()))
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        if HAS_FMA {
            Self::new(each!(i => self.0[i].mul_add(b.0[i], c.0[i])))
        } else {
            self * b + c
        }
    }
    #[inline(always)]
    fn round(self) -> Self {
        if HAS_ROUNDING {
            return Self::new(each!(i => self.0[i].round_ties_even()));
        }
        // Adding 2⁵² pushes the fraction out of the significand.
        let (size, shift) = (self.abs(), Self::splat(INTEGERS_FROM));
        Self::select(size.lt(shift), (size + shift - shift).copysign(self), self)
    }
    #[inline(always)]
    fn floor(self) -> Self {
        if HAS_ROUNDING {
            return Self::new(each!(i => self.0[i].floor()));
        }
        let nearest = self.round();
        Self::select(self.lt(nearest), nearest - Self::splat(1.0), nearest)
    }
    #[inline(always)]
    fn lt(self, other: Self) -> Self::Mask {
        ArrayMask(each!(i => ones_if(self.0[i] < other.0[i])))
    }
    #[inline(always)]
    fn le(self, other: Self) -> Self::Mask {
        ArrayMask(each!(i => ones_if(self.0[i] <= other.0[i])))
    }
    #[inline(always)]
    fn eq(self, other: Self) -> Self::Mask {
        ArrayMask(each!(i => ones_if(self.0[i] == other.0[i])))
    }
    #[inline(always)]
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self {
        Self::new(each!(i => f64::from_bits(
            (mask.0[i] & if_true.0[i].to_bits()) | (!mask.0[i] & if_false.0[i].to_bits())
        )))
    }

    widened_bounds!();
}

macro_rules! operators {
    ($($operator:ident $method:ident $symbol:tt),*) => {$(
        impl<const N: usize, B: Basics> $operator for Array<N, B> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::new(each!(i => self.0[i] $symbol other.0[i]))
            }
        }
    )*};
}
operators!(Add add +, Sub sub -, Mul mul *, Div div /);

impl<const N: usize, B: Basics> Neg for Array<N, B> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(each!(i => -self.0[i]))
    }
}

impl<const N: usize> Mask for ArrayMask<N> {
    #[inline(always)]
    fn any(self) -> bool {
        self.0.iter().fold(0, |seen, lane| seen | lane) != 0
    }
    #[inline(always)]
    fn all(self) -> bool {
        !(!self).any()
    }
    #[inline(always)]
    fn bits(self) -> u32 {
        (0..N).fold(0, |bits, i| bits | (self.0[i] as u32 & (1 << i)))
    }
    #[inline(always)]
    fn from_bits(bits: u32) -> Self {
        Self(each!(i => ones_if(bits & (1 << i) != 0)))
    }
}

impl<const N: usize> BitAnd for ArrayMask<N> {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(each!(i => self.0[i] & other.0[i]))
    }
}

impl<const N: usize> BitOr for ArrayMask<N> {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(each!(i => self.0[i] | other.0[i]))
    }
}

impl<const N: usize> Not for ArrayMask<N> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(each!(i => !self.0[i]))
    }
}
