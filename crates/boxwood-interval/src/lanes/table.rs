//! The long operations, compiled once for each back end.
//!
//! Generic code is compiled again in every crate that uses it. So each back end keeps its long
//! operations in a static table, which is built here, and the methods call through it.

use super::{Doubles, Intervals};

/// Each row is a public method of [`Intervals`], and the method that computes it.
macro_rules! table {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:ident;)*) => {
        /// The long operations of one back end.
        pub struct Table<D> {
            $($name: fn(Intervals<D> $(, $type)*) -> $result,)*
        }

        impl<D: Doubles> Table<D> {
            pub(super) const NEW: Self = Self {
                $($name: |this $(, $argument)*| {
                    D::with_features(#[inline(always)] || this.$body($($argument),*))
                },)*
            };
        }

        impl<D: Doubles> Intervals<D> {$(
            #[doc = concat!("`", stringify!($name), "` on every lane, in a function of its own.")]
            #[inline(always)]
            pub fn $name(self $(, $argument: $type)*) -> $result {
                (D::table().$name)(self $(, $argument)*)
            }
        )*}
    };
}

table! {
    powi(n: i32) -> Intervals<D> = compute_powi;
    powi_rev(x: Intervals<D>, n: i32) -> Intervals<D> = compute_powi_rev;
    pow(exponent: Intervals<D>) -> Intervals<D> = compute_pow;
    pow_rev_base(x: Intervals<D>, y: Intervals<D>) -> Intervals<D> = compute_pow_rev_base;
    pow_rev_exponent(x: Intervals<D>, y: Intervals<D>) -> Intervals<D> = compute_pow_rev_exponent;
    exp() -> Intervals<D> = compute_exp;
    ln() -> Intervals<D> = compute_ln;
    sin() -> Intervals<D> = compute_sin;
    cos() -> Intervals<D> = compute_cos;
    sin_cos() -> (Intervals<D>, Intervals<D>) = compute_sin_cos;
    tan() -> Intervals<D> = compute_tan;
    asin() -> Intervals<D> = compute_asin;
    acos() -> Intervals<D> = compute_acos;
    atan() -> Intervals<D> = compute_atan;
    atan2(x: Intervals<D>) -> Intervals<D> = compute_atan2;
    sin_rev(x: Intervals<D>) -> Intervals<D> = compute_sin_rev;
    cos_rev(x: Intervals<D>) -> Intervals<D> = compute_cos_rev;
    tan_rev(x: Intervals<D>) -> Intervals<D> = compute_tan_rev;
    atan_rev(x: Intervals<D>) -> Intervals<D> = compute_atan_rev;
    atan2_rev_y(y: Intervals<D>, x: Intervals<D>) -> Intervals<D> = compute_atan2_rev_y;
    atan2_rev_x(y: Intervals<D>, x: Intervals<D>) -> Intervals<D> = compute_atan2_rev_x;
    sinh() -> Intervals<D> = compute_sinh;
    cosh() -> Intervals<D> = compute_cosh;
    tanh() -> Intervals<D> = compute_tanh;
    asinh() -> Intervals<D> = compute_asinh;
    acosh() -> Intervals<D> = compute_acosh;
    atanh() -> Intervals<D> = compute_atanh;
}
