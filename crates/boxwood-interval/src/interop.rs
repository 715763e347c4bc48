//! `num-traits` identities and operators, and conversions to and from `inari`.

use num_traits::{Inv, One, Pow, Zero};

use crate::Interval;

impl Zero for Interval {
    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

impl One for Interval {
    fn one() -> Self {
        Self::ONE
    }
}

impl Inv for Interval {
    type Output = Self;

    fn inv(self) -> Self {
        self.recip()
    }
}

impl Pow<i32> for Interval {
    type Output = Self;

    fn pow(self, exponent: i32) -> Self {
        self.powi(exponent)
    }
}

impl Pow<Interval> for Interval {
    type Output = Self;

    fn pow(self, exponent: Self) -> Self {
        Interval::pow(self, exponent)
    }
}

#[cfg(any(
    all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma"),
    target_arch = "aarch64"
))]
mod with_inari {
    use crate::Interval;

    impl From<inari::Interval> for Interval {
        /// The same set.
        #[inline]
        fn from(x: inari::Interval) -> Self {
            Self::new(x.inf(), x.sup())
        }
    }

    impl From<Interval> for inari::Interval {
        /// The same set.
        #[inline]
        fn from(x: Interval) -> Self {
            Self::try_from((x.lo, x.hi)).unwrap_or(Self::EMPTY)
        }
    }
}
