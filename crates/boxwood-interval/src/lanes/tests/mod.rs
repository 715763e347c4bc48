//! One suite, written against the traits and run on every available back end.

mod enclosure;
mod operation;
mod oracle;
mod primitives;
mod sample;

/// The number of steps between doubles that lead from `from` up to `to`; negative if it is below.
fn steps(from: f64, to: f64) -> i128 {
    let rank = |x: f64| i128::from(x.abs().to_bits()) * if x < 0.0 { -1 } else { 1 };
    rank(to) - rank(from)
}
