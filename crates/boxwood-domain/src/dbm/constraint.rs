//! Octagonal constraints: ±x ± y ≤ c.

use std::fmt;
use std::ops::Neg;

/// A variable or its opposite: one of the 2n forms that index a [`Dbm`](crate::Dbm).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signed(pub(super) usize);

impl Signed {
    /// The variable at this position.
    pub fn plus(variable: usize) -> Self {
        Self(2 * variable)
    }

    /// The opposite of the variable at this position.
    pub fn minus(variable: usize) -> Self {
        Self(2 * variable + 1)
    }

    /// The position of the variable.
    pub fn variable(self) -> usize {
        self.0 / 2
    }

    /// Whether this is the opposite of its variable.
    pub fn is_negative(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Neg for Signed {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// An upper bound on one signed variable, or on the sum of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OctagonalConstraint {
    first: Signed,
    second: Option<Signed>,
    bound: f64,
}

impl OctagonalConstraint {
    /// `term ≤ bound`. A NaN bound constrains nothing.
    pub fn unary(term: Signed, bound: f64) -> Self {
        Self { first: term, second: None, bound }
    }

    /// `first + second ≤ bound`. A NaN bound constrains nothing.
    pub fn binary(first: Signed, second: Signed, bound: f64) -> Self {
        Self { first, second: Some(second), bound }
    }

    /// The first term of the left side.
    pub fn first(self) -> Signed {
        self.first
    }

    /// The second term of the left side, if there is one.
    pub fn second(self) -> Option<Signed> {
        self.second
    }

    /// The right side.
    pub fn bound(self) -> f64 {
        self.bound
    }
}

impl fmt::Display for OctagonalConstraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.first.is_negative() { "-" } else { "" };
        write!(f, "{sign}x{}", self.first.variable())?;
        if let Some(second) = self.second {
            let sign = if second.is_negative() { '-' } else { '+' };
            write!(f, " {sign} x{}", second.variable())?;
        }
        // Adding zero turns -0 into 0.
        write!(f, " <= {}", self.bound + 0.0)
    }
}
