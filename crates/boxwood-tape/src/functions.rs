//! The named functions, forward and in reverse, on every lane.

use boxwood_expr::{BinaryOp, UnaryOp};
use boxwood_interval::lanes::{Doubles, Intervals};

/// `x` on every lane.
#[inline(always)]
pub fn number<D: Doubles>(x: f64) -> Intervals<D> {
    Intervals::point(D::splat(x))
}

/// The lanes where `x` is not empty and has two finite bounds.
#[inline(always)]
pub fn is_bounded<D: Doubles>(x: Intervals<D>) -> D::Mask {
    x.lo.le(x.hi) & (x.hi - x.lo).lt(D::splat(f64::INFINITY))
}

macro_rules! unary_functions {
    ($($op:ident $forward:ident $reverse:ident,)*) => {
        /// The range of `op` over `x`.
        #[inline(always)]
        pub fn unary<D: Doubles>(op: UnaryOp, x: Intervals<D>) -> Intervals<D> {
            D::outlined(#[inline(always)] move || match op {
                $(UnaryOp::$op => x.$forward(),)*
                _ => Intervals::entire(),
            })
        }

        /// The part of `x` that `op` can take into `z`.
        #[inline(always)]
        pub fn unary_rev<D: Doubles>(op: UnaryOp, z: Intervals<D>, x: Intervals<D>) -> Intervals<D> {
            D::outlined(#[inline(always)] move || match op {
                $(UnaryOp::$op => z.$reverse(x),)*
                _ => x,
            })
        }
    };
}

unary_functions! {
    Sqrt sqrt sqrt_rev, Exp exp exp_rev, Ln ln ln_rev,
    Sin sin sin_rev, Cos cos cos_rev, Tan tan tan_rev,
    Asin asin asin_rev, Acos acos acos_rev, Atan atan atan_rev,
    Sinh sinh sinh_rev, Cosh cosh cosh_rev, Tanh tanh tanh_rev,
    Asinh asinh asinh_rev, Acosh acosh acosh_rev, Atanh atanh atanh_rev,
    Abs abs abs_rev, Sign sign sign_rev, Floor floor floor_rev, Ceil ceil ceil_rev,
}

/// The range of `op` over `a` and `b`.
#[inline(always)]
pub fn binary<D: Doubles>(op: BinaryOp, a: Intervals<D>, b: Intervals<D>) -> Intervals<D> {
    D::outlined(
        #[inline(always)]
        move || match op {
            BinaryOp::Pow => a.pow(b),
            BinaryOp::Atan2 => a.atan2(b),
            BinaryOp::Min => a.min(b),
            BinaryOp::Max => a.max(b),
            _ => Intervals::entire(),
        },
    )
}

/// The parts of `a` and `b` that `op` can take into `z`.
#[inline(always)]
pub fn binary_rev<D: Doubles>(
    op: BinaryOp,
    z: Intervals<D>,
    a: Intervals<D>,
    b: Intervals<D>,
) -> [Intervals<D>; 2] {
    D::outlined(
        #[inline(always)]
        move || match op {
            BinaryOp::Pow => [z.pow_rev_base(a, b), z.pow_rev_exponent(a, b)],
            BinaryOp::Atan2 => [z.atan2_rev_y(a, b), z.atan2_rev_x(a, b)],
            BinaryOp::Min => [z.min_rev(b, a), z.min_rev(a, b)],
            BinaryOp::Max => [z.max_rev(b, a), z.max_rev(a, b)],
            _ => [a, b],
        },
    )
}

/// `b` where `a` is not positive, otherwise `c`.
#[inline(always)]
pub fn chi<D: Doubles>(a: Intervals<D>, b: Intervals<D>, c: Intervals<D>) -> Intervals<D> {
    let zero = D::splat(0.0);
    Intervals::select(a.hi.le(zero), b, Intervals::select(zero.lt(a.lo), c, b.hull(c)))
}

/// The parts of `a`, `b` and `c` that [`chi`] can take into `z`.
#[inline(always)]
pub fn chi_rev<D: Doubles>(z: Intervals<D>, [a, b, c]: [Intervals<D>; 3]) -> [Intervals<D>; 3] {
    let zero = D::splat(0.0);
    let not_b = zero.lt(a.lo) | z.intersect(b).is_empty();
    let not_c = a.hi.le(zero) | z.intersect(c).is_empty();
    let a = Intervals {
        lo: D::select(not_b, a.lo.max(zero), a.lo),
        hi: D::select(not_c, a.hi.min(zero), a.hi),
    };
    [a, Intervals::select(not_c, z.intersect(b), b), Intervals::select(not_b, z.intersect(c), c)]
}
