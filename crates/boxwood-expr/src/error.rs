//! What can go wrong while a model is built.

use thiserror::Error;

/// Why a text or a double is not a [`Rational`](crate::Rational).
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum RationalError {
    /// The text is not a decimal number.
    #[error("`{text}` is not a decimal number")]
    Malformed {
        /// The text at fault.
        text: String,
    },
    /// The number is not finite, or its exponent is too large to hold exactly.
    #[error("`{text}` is out of the range of exact numbers")]
    OutOfRange {
        /// The number at fault.
        text: String,
    },
}

/// Why a variable cannot join a [`Model`](crate::Model).
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelError {
    /// Another variable has the name.
    #[error("the variable `{name}` is declared twice")]
    DuplicateName {
        /// The name at fault.
        name: String,
    },
    /// The domain holds no number: its bounds are reversed or NaN, say.
    #[error("the domain of `{name}` is empty")]
    EmptyDomain {
        /// The variable at fault.
        name: String,
    },
}
