//! Every operation in its scalar and its vector form, under one name.

use crate::Interval;
use crate::lanes::{Arithmetic, Doubles, Intervals, Kernel, dispatch};

/// Bounds as a lane holds them: they may be crossed or NaN.
pub(super) type Bounds = (f64, f64);

/// Each row is: the name, the result, then `x` and `y` narrowed by a result `z`.
macro_rules! functions {
    ($x:ident $y:ident $z:ident; $($name:ident $(($n:ident))?: $value:expr, $on_x:expr $(, $on_y:expr)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum Function { $($name $((functions!(@type $n)))?),* }

        impl Function {
            pub(super) fn all() -> Vec<Self> {
                [$(functions!(@each $name $($n)?)),*].concat()
            }

            pub(super) fn scalar(self, part: Part, [$x, $y, $z]: [Interval; 3]) -> Interval {
                match self {
                    $(Self::$name $(($n))? => functions!(@part part, $y, $value, $on_x $(, $on_y)?)),*
                }
            }

            #[inline(always)]
            fn vector<D: Doubles>(self, part: Part, [$x, $y, $z]: [Intervals<D>; 3]) -> Intervals<D> {
                match self {
                    $(Self::$name $(($n))? => functions!(@part part, $y, $value, $on_x $(, $on_y)?)),*
                }
            }
        }
    };
    (@type $n:ident) => { i32 };
    (@each $name:ident) => { vec![Self::$name] };
    (@each $name:ident $n:ident) => { EXPONENTS.map(Self::$name).to_vec() };
    (@part $part:ident, $y:ident, $value:expr, $on_x:expr) => {
        functions!(@part $part, $y, $value, $on_x, $y)
    };
    (@part $part:ident, $y:ident, $value:expr, $on_x:expr, $on_y:expr) => {
        match $part { Part::Value => $value, Part::NarrowX => $on_x, Part::NarrowY => $on_y }
    };
}

const EXPONENTS: [i32; 16] = [i32::MIN, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 12, 101, i32::MAX];

functions! { x y z;
    Add: x + y, x.intersect(z - y), y.intersect(z - x);
    Mul: x * y, z.mul_rev(y, x), z.mul_rev(x, y);
    Div: x / y, x.intersect(z * y), x.mul_rev(z, y);
    Neg: -x, x.intersect(-z);
    Recip: x.recip(), z.recip_rev(x);
    Sqr: x.sqr(), z.sqr_rev(x);
    Sqrt: x.sqrt(), z.sqrt_rev(x);
    Powi(n): x.powi(n), z.powi_rev(x, n);
    Pow: x.pow(y), z.pow_rev_base(x, y), z.pow_rev_exponent(x, y);
    Exp: x.exp(), z.exp_rev(x);
    Ln: x.ln(), z.ln_rev(x);
    Sin: x.sin(), z.sin_rev(x);
    Cos: x.cos(), z.cos_rev(x);
    Tan: x.tan(), z.tan_rev(x);
    Asin: x.asin(), z.asin_rev(x);
    Acos: x.acos(), z.acos_rev(x);
    Atan: x.atan(), z.atan_rev(x);
    Atan2: y.atan2(x), z.atan2_rev_x(y, x), z.atan2_rev_y(y, x);
    Sinh: x.sinh(), z.sinh_rev(x);
    Cosh: x.cosh(), z.cosh_rev(x);
    Tanh: x.tanh(), z.tanh_rev(x);
    Asinh: x.asinh(), z.asinh_rev(x);
    Acosh: x.acosh(), z.acosh_rev(x);
    Atanh: x.atanh(), z.atanh_rev(x);
    Abs: x.abs(), z.abs_rev(x);
    Sign: x.sign(), z.sign_rev(x);
    Floor: x.floor(), z.floor_rev(x);
    Ceil: x.ceil(), z.ceil_rev(x);
    Min: x.min(y), z.min_rev(y, x), z.min_rev(x, y);
    Max: x.max(y), z.max_rev(y, x), z.max_rev(x, y);
}

/// Which unknown of `z = f(x, y)` to compute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    Value,
    NarrowX,
    NarrowY,
}

pub(super) const PARTS: [Part; 3] = [Part::Value, Part::NarrowX, Part::NarrowY];

pub(super) fn bounds(x: Interval) -> Bounds {
    (x.lo(), x.hi())
}

impl Function {
    /// The result for each case `[x, y, z]`, with consecutive cases in neighbouring lanes.
    pub(super) fn on_lanes(
        self,
        part: Part,
        arithmetic: Arithmetic,
        cases: &[[Bounds; 3]],
    ) -> Vec<Bounds> {
        dispatch(arithmetic, Apply { function: self, part, cases })
    }
}

struct Apply<'a> {
    function: Function,
    part: Part,
    cases: &'a [[Bounds; 3]],
}

impl Kernel for Apply<'_> {
    type Output = Vec<Bounds>;

    #[inline(always)]
    fn run<D: Doubles>(self) -> Vec<Bounds> {
        let mut results = Vec::new();
        for chunk in self.cases.chunks(D::WIDTH) {
            let mut operands = [Intervals::<D>::empty(); 3];
            for (i, operand) in operands.iter_mut().enumerate() {
                operand.lo = D::from_fn(|lane| chunk[lane % chunk.len()][i].0);
                operand.hi = D::from_fn(|lane| chunk[lane % chunk.len()][i].1);
            }
            let result = self.function.vector(self.part, operands);
            results.extend(
                result.lo.to_array().into_iter().zip(result.hi.to_array()).take(chunk.len()),
            );
        }
        results
    }
}
