//! The operations under test, applied to scalars or in one lane of a back end.

use boxwood_interval::lanes::{self, Doubles, Intervals, Kernel};
use boxwood_interval::{Arithmetic, Interval};

/// What the other lanes hold. They span the special cases, so that a branch taken for a neighbour
/// is seen to leave the lane under test alone.
const NEIGHBOURS: [Interval; 7] = [
    Interval::new(0.25, 0.5),
    Interval::ENTIRE,
    Interval::new(-3.0, 2.0),
    Interval::EMPTY,
    Interval::new(1e200, 1e300),
    Interval::ZERO,
    Interval::new(-7.0, -1.5),
];

/// An operation with its operands, in the order that our method takes them.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub operation: Operation,
    /// Those that the operation does not take are [`Interval::ENTIRE`].
    pub operands: [Interval; 3],
    /// The exponent of an integer power.
    pub exponent: i32,
}

/// Defines [`Operation`] from expressions that hold for both `Interval` and `Intervals`.
macro_rules! operations {
    (|$a:ident, $b:ident, $c:ident, $n:ident| $($Name:ident $name:literal => $result:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Operation {
            $($Name,)*
        }

        impl Operation {
            /// The name of our method.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$Name => $name,)*
                }
            }

            pub fn named(name: &str) -> Option<Self> {
                [$(Self::$Name,)*].into_iter().find(|operation| operation.name() == name)
            }

            fn on_scalars(self, [$a, $b, $c]: [Interval; 3], $n: i32) -> Interval {
                match self {
                    $(Self::$Name => $result,)*
                }
            }

            #[inline(always)]
            fn on_lanes<D: Doubles>(self, [$a, $b, $c]: [Intervals<D>; 3], $n: i32) -> Intervals<D> {
                match self {
                    $(Self::$Name => D::outlined(#[inline(always)] || $result),)*
                }
            }
        }
    };
}

operations! { |a, b, c, n|
    Neg "neg" => -a,
    Add "add" => a + b,
    Sub "sub" => a - b,
    Mul "mul" => a * b,
    Div "div" => a / b,
    Recip "recip" => a.recip(),
    Sqr "sqr" => a.sqr(),
    Sqrt "sqrt" => a.sqrt(),
    Powi "powi" => a.powi(n),
    Pow "pow" => a.pow(b),
    Exp "exp" => a.exp(),
    Ln "ln" => a.ln(),
    Sin "sin" => a.sin(),
    Cos "cos" => a.cos(),
    Tan "tan" => a.tan(),
    Asin "asin" => a.asin(),
    Acos "acos" => a.acos(),
    Atan "atan" => a.atan(),
    Atan2 "atan2" => a.atan2(b),
    Sinh "sinh" => a.sinh(),
    Cosh "cosh" => a.cosh(),
    Tanh "tanh" => a.tanh(),
    Asinh "asinh" => a.asinh(),
    Acosh "acosh" => a.acosh(),
    Atanh "atanh" => a.atanh(),
    Abs "abs" => a.abs(),
    Sign "sign" => a.sign(),
    Floor "floor" => a.floor(),
    Ceil "ceil" => a.ceil(),
    Min "min" => a.min(b),
    Max "max" => a.max(b),
    Intersect "intersect" => a.intersect(b),
    Hull "hull" => a.hull(b),
    MulRev "mul_rev" => a.mul_rev(b, c),
    RecipRev "recip_rev" => a.recip_rev(b),
    SqrRev "sqr_rev" => a.sqr_rev(b),
    AbsRev "abs_rev" => a.abs_rev(b),
    PowiRev "powi_rev" => a.powi_rev(b, n),
    PowRevBase "pow_rev_base" => a.pow_rev_base(b, c),
    PowRevExponent "pow_rev_exponent" => a.pow_rev_exponent(b, c),
    ExpRev "exp_rev" => a.exp_rev(b),
    LnRev "ln_rev" => a.ln_rev(b),
    SinRev "sin_rev" => a.sin_rev(b),
    CosRev "cos_rev" => a.cos_rev(b),
    TanRev "tan_rev" => a.tan_rev(b),
    SinhRev "sinh_rev" => a.sinh_rev(b),
    CoshRev "cosh_rev" => a.cosh_rev(b),
    TanhRev "tanh_rev" => a.tanh_rev(b),
    AsinhRev "asinh_rev" => a.asinh_rev(b),
    AtanhRev "atanh_rev" => a.atanh_rev(b),
}

impl Call {
    /// The result on the scalar type.
    pub fn on_scalars(self) -> Interval {
        self.operation.on_scalars(self.operands, self.exponent)
    }

    /// The result in one lane, or `None` if it has a NaN. `turn` picks the lane and its neighbours.
    pub fn on_back_end(self, arithmetic: Arithmetic, turn: usize) -> Option<Interval> {
        // A lane with an empty operand is the caller's to mask out, save in a hull.
        if self.operation != Operation::Hull && self.operands.iter().any(|x| x.is_empty()) {
            return Some(Interval::EMPTY);
        }
        lanes::dispatch(arithmetic, InLane { call: self, turn })
    }
}

struct InLane {
    call: Call,
    turn: usize,
}

impl Kernel for InLane {
    type Output = Option<Interval>;

    #[inline(always)]
    fn run<D: Doubles>(self) -> Self::Output {
        let Self { call, turn } = self;
        let tested = turn % D::WIDTH;
        let mut operands = [Intervals::<D>::splat(Interval::ZERO); 3];
        for (position, operand) in operands.iter_mut().enumerate() {
            let neighbour = |lane| NEIGHBOURS[(turn + lane * (position + 1)) % NEIGHBOURS.len()];
            *operand = Intervals::from_fn(|lane| {
                if lane == tested { call.operands[position] } else { neighbour(lane) }
            });
        }
        let result = call.operation.on_lanes(operands, call.exponent);
        let has_nan =
            result.lo.to_array()[tested].is_nan() || result.hi.to_array()[tested].is_nan();
        (!has_nan).then_some(result.lane(tested))
    }
}
