//! Eight lanes, with the rounding direction in the instruction.
//!
//! # Safety
//!
//! Every `unsafe` block here needs the processor to have the target features, and loads and stores
//! also need the length that their slicing checks. The types are private, and only `dispatch` names
//! them, after it has called [`Avx512::is_available`].
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::basic::Directed;
use super::doubles::{Bits, Doubles, Mask};
use super::table::Table;

const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;

#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub(super) struct Avx512(__m512d);

/// One bit for each lane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx512Mask(__mmask8);

impl Avx512 {
    /// Whether this processor can run the back end.
    pub(super) fn is_available() -> bool {
        is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
    }
}

static TABLE: Table<Avx512> = Table::NEW;

#[target_feature(enable = "avx512f,avx512dq,avx512vl")]
fn with_features<R>(f: impl FnOnce() -> R) -> R {
    f()
}

impl Bits for Avx512 {
    #[inline(always)]
    fn and_bits(self, other: Self) -> Self {
        Self(unsafe { _mm512_and_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn or_bits(self, other: Self) -> Self {
        Self(unsafe { _mm512_or_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn shift_into_exponent(self) -> Self {
        Self(unsafe { _mm512_castsi512_pd(_mm512_slli_epi64::<52>(_mm512_castpd_si512(self.0))) })
    }
    #[inline(always)]
    fn shift_out_of_exponent(self) -> Self {
        Self(unsafe { _mm512_castsi512_pd(_mm512_srli_epi64::<52>(_mm512_castpd_si512(self.0))) })
    }
}

impl Doubles for Avx512 {
    const WIDTH: usize = 8;
    type Mask = Avx512Mask;
    type Basics = Directed;

    #[inline(always)]
    fn table() -> &'static Table<Self> {
        &TABLE
    }
    #[inline(always)]
    fn with_features<R>(f: impl FnOnce() -> R) -> R {
        unsafe { with_features(f) }
    }
    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self(unsafe { _mm512_set1_pd(x) })
    }
    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        Self(unsafe { _mm512_loadu_pd(from[..Self::WIDTH].as_ptr()) })
    }
    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        unsafe { _mm512_storeu_pd(to[..Self::WIDTH].as_mut_ptr(), self.0) }
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(unsafe { _mm512_min_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(unsafe { _mm512_max_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(unsafe { _mm512_sqrt_pd(self.0) })
    }
    #[inline(always)]
    fn mul_add(self, b: Self, c: Self) -> Self {
        Self(unsafe { _mm512_fmadd_pd(self.0, b.0, c.0) })
    }
    #[inline(always)]
    fn round(self) -> Self {
        Self(unsafe { _mm512_roundscale_pd::<NEAREST>(self.0) })
    }
    #[inline(always)]
    fn floor(self) -> Self {
        Self(unsafe { _mm512_roundscale_pd::<DOWN>(self.0) })
    }
    #[inline(always)]
    fn ceil(self) -> Self {
        Self(unsafe { _mm512_roundscale_pd::<UP>(self.0) })
    }
    #[inline(always)]
    fn lt(self, other: Self) -> Self::Mask {
        Avx512Mask(unsafe { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) })
    }
    #[inline(always)]
    fn le(self, other: Self) -> Self::Mask {
        Avx512Mask(unsafe { _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0) })
    }
    #[inline(always)]
    fn eq(self, other: Self) -> Self::Mask {
        Avx512Mask(unsafe { _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(self.0, other.0) })
    }
    #[inline(always)]
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self {
        Self(unsafe { _mm512_mask_blend_pd(mask.0, if_false.0, if_true.0) })
    }
    #[inline(always)]
    fn add_up(self, other: Self) -> Self {
        Self(unsafe { _mm512_add_round_pd::<UP>(self.0, other.0) })
    }
    #[inline(always)]
    fn add_down(self, other: Self) -> Self {
        Self(unsafe { _mm512_add_round_pd::<DOWN>(self.0, other.0) })
    }
    #[inline(always)]
    fn sub_up(self, other: Self) -> Self {
        Self(unsafe { _mm512_sub_round_pd::<UP>(self.0, other.0) })
    }
    #[inline(always)]
    fn sub_down(self, other: Self) -> Self {
        Self(unsafe { _mm512_sub_round_pd::<DOWN>(self.0, other.0) })
    }
    #[inline(always)]
    fn mul_up(self, other: Self) -> Self {
        Self(unsafe { _mm512_mul_round_pd::<UP>(self.0, other.0) })
    }
    #[inline(always)]
    fn mul_down(self, other: Self) -> Self {
        Self(unsafe { _mm512_mul_round_pd::<DOWN>(self.0, other.0) })
    }
    #[inline(always)]
    fn div_up(self, other: Self) -> Self {
        Self(unsafe { _mm512_div_round_pd::<UP>(self.0, other.0) })
    }
    #[inline(always)]
    fn div_down(self, other: Self) -> Self {
        Self(unsafe { _mm512_div_round_pd::<DOWN>(self.0, other.0) })
    }
    #[inline(always)]
    fn sqrt_up(self) -> Self {
        Self(unsafe { _mm512_sqrt_round_pd::<UP>(self.0) })
    }
    #[inline(always)]
    fn sqrt_down(self) -> Self {
        Self(unsafe { _mm512_sqrt_round_pd::<DOWN>(self.0) })
    }
}

impl Add for Avx512 {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(unsafe { _mm512_add_pd(self.0, other.0) })
    }
}

impl Sub for Avx512 {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(unsafe { _mm512_sub_pd(self.0, other.0) })
    }
}

impl Mul for Avx512 {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(unsafe { _mm512_mul_pd(self.0, other.0) })
    }
}

impl Div for Avx512 {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        Self(unsafe { _mm512_div_pd(self.0, other.0) })
    }
}

impl Neg for Avx512 {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(unsafe { _mm512_xor_pd(self.0, _mm512_set1_pd(-0.0)) })
    }
}

impl Mask for Avx512Mask {
    #[inline(always)]
    fn any(self) -> bool {
        self.0 != 0
    }
    #[inline(always)]
    fn all(self) -> bool {
        self.0 == u8::MAX
    }
    #[inline(always)]
    fn bits(self) -> u32 {
        u32::from(self.0)
    }
    #[inline(always)]
    fn from_bits(bits: u32) -> Self {
        Self(bits as u8)
    }
}

impl BitAnd for Avx512Mask {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Avx512Mask {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Avx512Mask {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}
