//! The answer for a whole model, from the answers for its independent blocks.
//!
//! The solution set is the product of the blocks' sets, so the products of their pieces cover it.

use boxwood_domain::Diagonal;
use boxwood_interval::Interval;

use crate::merge::hull;
use crate::options::Options;
use crate::problem::Problem;
use crate::{Diagnosis, Kind, Piece};

/// The most pending pieces with which to describe what is left. Beyond that, one box covers the
/// rest: a coarser answer, but its size does not grow with the square of the number of blocks.
const MAX_PENDING: usize = 256;

/// The pieces of one block.
struct Factor {
    settled: Vec<Piece>,
    pending: Vec<Piece>,
    /// A pending piece that contains all of them.
    everything: Piece,
}

/// Combines one list of pieces for each problem.
pub(crate) fn combine(
    problems: &[Problem],
    mut answers: Vec<Vec<Piece>>,
    options: &Options,
) -> Vec<Piece> {
    if answers.len() == 1 {
        return answers.swap_remove(0);
    }
    let factor = |mut pieces: Vec<Piece>| {
        pieces.sort_unstable_by(Piece::order);
        let everything = cover(&pieces)?;
        let (pending, settled) = pieces.into_iter().partition(|piece| piece.kind == Kind::Pending);
        Some(Factor { settled, pending, everything })
    };
    let Some(factors) = answers.into_iter().map(factor).collect() else { return Vec::new() };
    let variables = problems.iter().map(|problem| problem.variables.len()).sum();
    let product = Product { problems, factors, variables };
    let mut pieces = product.settled(options.box_limit(variables));
    pieces.append(&mut product.pending());
    pieces
}

struct Product<'p> {
    problems: &'p [Problem],
    factors: Vec<Factor>,
    variables: usize,
}

impl Product<'_> {
    /// The products of settled pieces, counted like an odometer. Those beyond `limit` are covered
    /// by pending pieces.
    fn settled(&self, limit: usize) -> Vec<Piece> {
        let mut pieces = Vec::new();
        if self.factors.iter().any(|factor| factor.settled.is_empty()) {
            return pieces;
        }
        let mut digits = vec![0; self.factors.len()];
        loop {
            pieces.push(self.join(chosen(&self.factors, &digits)));
            let has_more = |&block: &usize| digits[block] + 1 < self.factors[block].settled.len();
            let Some(last) = (0..digits.len()).rfind(has_more) else { return pieces };
            if pieces.len() >= limit {
                // What is left agrees with the last product up to some block, and comes later
                // there.
                for (count, block) in (0..digits.len()).filter(has_more).enumerate() {
                    let is_last = count + 1 == MAX_PENDING;
                    let later =
                        &self.factors[block].settled[digits[block] + usize::from(!is_last)..];
                    let rest = cover(later);
                    pieces.push(
                        self.join(
                            chosen(&self.factors[..block], &digits)
                                .chain(&rest)
                                .chain(self.after(block)),
                        ),
                    );
                    if is_last {
                        break;
                    }
                }
                return pieces;
            }
            digits[last] += 1;
            digits[last + 1..].fill(0);
        }
    }

    /// Covers the products that have a pending factor, grouped by the first block that has one.
    fn pending(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut before = Vec::new();
        for (block, factor) in self.factors.iter().enumerate() {
            let join = |piece| self.join(before.iter().chain([piece]).chain(self.after(block)));
            if pieces.len() + factor.pending.len() > MAX_PENDING {
                pieces.push(join(&factor.everything));
                break;
            }
            pieces.extend(factor.pending.iter().map(join));
            let Some(settled) = cover(&factor.settled) else { break };
            before.push(settled);
        }
        pieces
    }

    fn after(&self, block: usize) -> impl Iterator<Item = &Piece> {
        self.factors[block + 1..].iter().map(|factor| &factor.everything)
    }

    /// The product of one piece from each block.
    fn join<'a>(&self, parts: impl Iterator<Item = &'a Piece>) -> Piece {
        let mut bounds = vec![Interval::ENTIRE; self.variables];
        let mut diagonals = Vec::new();
        let (mut kind, mut has_root, mut diagnosis) = (Kind::Solution, false, None);
        for (problem, part) in self.problems.iter().zip(parts) {
            let place = |variable: usize| problem.variables[variable].index();
            part.bounds.iter().enumerate().for_each(|(i, &side)| bounds[place(i)] = side);
            let moved = |d: &Diagonal| Diagonal::new(d.pair().map(place), d.sum(), d.difference());
            diagonals.extend(part.diagonals.iter().map(moved));
            kind = kind.max(part.kind);
            has_root |= part.kind.is_root();
            diagnosis = diagnosis.or(part.diagnosis);
        }
        // An inner piece times a root holds many solutions, and also points that are none.
        if kind == Kind::Inner && has_root {
            (kind, diagnosis) = (Kind::Unknown, Some(Diagnosis::Flat));
        }
        let diagnosis = diagnosis.filter(|_| kind == Kind::Unknown);
        Piece { kind, diagnosis, bounds: bounds.into(), diagonals: diagonals.into() }
    }
}

fn chosen<'f>(factors: &'f [Factor], digits: &[usize]) -> impl Iterator<Item = &'f Piece> {
    factors.iter().zip(digits).map(|(factor, &digit)| &factor.settled[digit])
}

/// One pending box around the pieces, if there are any.
fn cover(pieces: &[Piece]) -> Option<Piece> {
    hull(pieces.iter().map(Piece::bounds)).map(|bounds| Piece::new(Kind::Pending, bounds))
}
