//! What must be known of an operator. No fact has a default, so leaving one out does not compile.

use boxwood_interval::Interval;

use crate::{Rational, Term};

/// The facts of a function of one real argument x, whose value is z.
///
/// In a family such as Jₙ, each closure is given the order n. Elsewhere that is 0.
pub struct Facts {
    /// Where it is defined.
    pub domain: Domain,
    /// Where, within its domain, it fails to be smooth.
    pub smoothness: Smoothness,
    /// Whether it is surely continuous and monotonic where it is defined in x.
    pub is_monotonic_on: fn(Interval) -> bool,
    /// Its least period, if it has one.
    pub period: Option<Period>,
    /// What changing the sign of x does. In a family, it must hold for every order.
    pub parity: Parity,
    /// How it behaves toward −∞, and toward +∞.
    pub growth: fn(i32) -> [Growth; 2],
    /// Encloses its values on the part of x where it is defined.
    pub image: fn(Interval, i32) -> Interval,
    /// How tapes run it.
    pub lanes: Lanes,
    /// Its value, in the plain cases where that is rational.
    pub exact: fn(&Rational, i32) -> Option<Rational>,
    /// Its derivative, from x, z and n.
    pub derivative: fn(&Term, &Term, &Term) -> Term,
    /// How it is written for Ibex.
    pub spelling: Spelling<fn(&Term, i32) -> Term>,
}

/// Where a function is defined.
#[derive(Clone, Copy)]
pub enum Domain {
    /// On all reals.
    All,
    /// On a range, of which these are the least and the greatest double.
    Range(Interval, Guard),
    /// Between periodic poles. An image is unbounded or empty if the interval holds one.
    BetweenPoles(Guard),
    /// On all reals but 0 and the negative integers, which are poles.
    OffNonPositiveIntegers,
}

/// What makes a partial function harmless in a case that does not apply.
#[derive(Clone, Copy)]
pub struct Guard {
    /// An argument that the function is defined around.
    pub harmless: f64,
    /// From that argument and the other, if there is one: an expression that is defined everywhere,
    /// and is at most 0 exactly where the function is defined.
    pub test: fn(&Term, &Term) -> Term,
}

/// Where, within its domain, a function fails to be smooth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Smoothness {
    /// Nowhere.
    Smooth,
    /// It is continuous, but its slope grows without bound toward these arguments.
    SteepAt(&'static [f64]),
    /// It is continuous, with two slopes at 0.
    KinkAtZero,
    /// It is constant between jumps.
    Steps,
}

/// A period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    /// This many times π.
    TimesPi(i32),
    /// A whole number.
    Whole(i32),
}

/// How a function's value at −x follows from that at x. If it does, both are defined or neither is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// It is the same.
    Even,
    /// It is the negative.
    Odd,
    /// It does not.
    Neither,
}

/// How a function behaves toward one infinity. From `Vanishes` to `Exponential`, each class grows
/// faster than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Growth {
    /// It is not defined out there.
    Undefined,
    /// It tends to 0.
    Vanishes,
    /// It tends to another number.
    Converges,
    /// It stays bounded, and has no limit.
    Oscillates,
    /// Its size tends to ∞ as ln |x| does.
    Logarithmic,
    /// Its size tends to ∞ as a power below 1 of |x| does.
    Root,
    /// Its size tends to ∞ as |x| does.
    Linear,
    /// Its size grows faster than |x|, and slower than x².
    Superlinear,
    /// Its size outgrows every power of |x|.
    Exponential,
    /// It has poles however far out.
    Poles,
}

/// How tapes run a function.
#[derive(Clone, Copy)]
pub enum Lanes {
    /// On all lanes at once, with kernels of its own.
    Vector(Kernel),
    /// One lane at a time, with its `image` and these.
    Scalar {
        /// From z, x and n: the part of x that it may take into z.
        preimage: fn(Interval, Interval, i32) -> Interval,
        /// From x, z and n: every slope on x, if it is continuous there.
        slope: fn(Interval, Interval, i32) -> Interval,
        /// About how many nanoseconds an image takes.
        cost: u64,
    },
}

/// The functions that have vector kernels. Unlike the operators, other crates can match these
/// exhaustively.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
#[rustfmt::skip]
pub enum Kernel {
    Sqrt, Exp, Ln, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
    Abs, Sign, Floor, Ceil,
}

/// How a function is written for Ibex.
#[derive(Clone, Copy)]
pub enum Spelling<F> {
    /// By its name: Ibex has it, or no formula does.
    Name,
    /// As a formula of Ibex's functions, with the same values and the same domain.
    Formula(F),
}

/// The facts of a function of two arguments.
pub enum BinaryFacts {
    /// Both arguments are real.
    Pair(PairFacts),
    /// The first is a whole order.
    Family {
        /// Whether there is a function of this order.
        has_order: fn(i32) -> bool,
        /// The facts of each.
        facts: Facts,
    },
}

/// The facts of a function of two real arguments a and b, whose value is z.
pub struct PairFacts {
    /// Whether it is surely defined on all of a × b.
    pub is_defined_on: fn(Interval, Interval) -> bool,
    /// Unless it is defined everywhere, the position of the argument to guard, and its guard.
    pub guard: Option<(usize, Guard)>,
    /// What may keep it from being smooth on a × b, where it is defined.
    pub trouble: fn(Interval, Interval) -> Option<Trouble>,
    /// Whether it is continuous, and monotonic in each argument while the other is held.
    pub is_monotonic: bool,
    /// Encloses its values on the part of a × b where it is defined.
    pub image: fn(Interval, Interval) -> Interval,
    /// How tapes run it.
    pub lanes: PairLanes,
    /// Its value, in the plain cases where that is rational.
    pub exact: fn(&Rational, &Rational) -> Option<Rational>,
    /// Its two partial derivatives, from a, b and z.
    pub derivatives: [fn(&Term, &Term, &Term) -> Term; 2],
    /// How it is written for Ibex.
    pub spelling: Spelling<fn(&Term, &Term) -> Term>,
}

/// How tapes run a function of two real arguments.
#[derive(Clone, Copy)]
pub enum PairLanes {
    /// On all lanes at once, with kernels of its own.
    Vector(PairKernel),
    /// One lane at a time, with its `image` and these.
    Scalar {
        /// From z, a and b: the parts of a and b that it may take into z.
        preimages: fn(Interval, Interval, Interval) -> [Interval; 2],
        /// Every slope on a × b, if it is continuous there.
        slopes: fn(Interval, Interval) -> [Interval; 2],
    },
}

/// The functions of two arguments that have vector kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum PairKernel {
    Pow,
    Atan2,
    Min,
    Max,
}

/// What may keep an operation from being defined and smooth on a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// A point where it is undefined, and unbounded on both sides.
    Pole,
    /// The end of its domain, or an infinite slope.
    Edge,
    /// A jump.
    Jump,
    /// A change of slope.
    Kink,
}

/// The positive numbers.
pub(super) const POSITIVE: Domain = Domain::Range(
    Interval::new(0_f64.next_up(), f64::INFINITY),
    Guard { harmless: 1.0, test: |x, _| is_positive(x) },
);

/// [−1, 1].
pub(super) const CLOSED_UNIT: Domain =
    Domain::Range(Interval::new(-1.0, 1.0), Guard { harmless: 0.0, test: |x, _| x.abs() - 1 });

/// (−1, 1).
pub(super) const OPEN_UNIT: Domain = Domain::Range(
    Interval::new((-1_f64).next_up(), 1_f64.next_down()),
    Guard { harmless: 0.0, test: |x, _| is_positive(&(1 - x.abs())) },
);

/// A [test](Guard::test) that x > 0.
pub(crate) fn is_positive(x: &Term) -> Term {
    x.chi(1, -1)
}

/// Whether the interval stays on one side of 0.
pub(super) fn keeps_sign(x: Interval) -> bool {
    x.lo() >= 0.0 || x.hi() <= 0.0
}

/// The exact value of a function that is rational only at one whole argument.
pub(super) fn only_at(x: &Rational, argument: i64, value: i32) -> Option<Rational> {
    (x.to_i64() == Some(argument)).then(|| value.into())
}

/// The exact value of a function whose enclosure is a point wherever the value is rational.
pub(super) fn if_enclosed_exactly(
    x: &Rational,
    image: fn(Interval) -> Interval,
) -> Option<Rational> {
    let x = x.enclosure();
    Some(image(x)).filter(|z| x.is_point() && z.is_point()).and_then(|z| Rational::from_f64(z.lo()))
}

/// Encloses a constant, given the nearest double.
pub(super) fn enclose(nearest: f64) -> Interval {
    Interval::new(nearest.next_down(), nearest.next_up())
}
