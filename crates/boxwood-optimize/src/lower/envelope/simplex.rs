//! A dual simplex method that takes its rows from a pool, as it finds them broken. Nothing that it
//! computes is trusted: it only suggests multipliers.
//!
//! As many quantities are *held* as there are columns: at first the columns themselves, and then more
//! and more cuts. Each lies at one end of its range, and the other columns are linear functions of
//! them. Any objective is least with each at the end that its cost favours, so every basis gives a
//! bound. A step holds the most broken cut in place of one of them.

use boxwood_contract::Context;
use boxwood_interval::Interval;
use boxwood_linear::internal::{add_multiple, dot};

use super::cuts::{Cut, single};
use super::graph::Graph;

/// A side that has no end gets one this far out.
const FAR: f64 = 1e10;

/// A cut is broken if it is off by this share of its reach on the cell, and by rounding.
const TOLERANCE: f64 = 1e-9;
const ROUNDING: f64 = 1e-14;

/// No quantity is let go that moves a cut by less than this share of its reach.
const LEAST_PIVOT: f64 = 1e-11;

/// The irregular costs that break ties, as a share of the objective's reach.
const PERTURBATION: f64 = 1e-10;

/// One program gets this many steps for each column.
const STEPS_PER_COLUMN: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    Column(usize),
    Cut(usize),
}

pub(super) enum Ending {
    /// No cut is broken, the objective has passed its limit, or the steps are used up.
    Bounded,
    /// This quantity seems unable to reach its range.
    Stuck(Quantity),
}

/// The ends of a quantity within the cell, and what its excess is measured against.
#[derive(Clone, Copy, Debug)]
struct Span {
    lo: f64,
    hi: f64,
    tolerance: f64,
    weight: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Simplex {
    pub held: Vec<Quantity>,
    /// Of each held quantity: half its range, how far it is from the middle, and its cost.
    radii: Vec<f64>,
    offsets: Vec<f64>,
    costs: Vec<f64>,
    /// For each column, where it is held, if it is.
    places: Vec<Option<usize>>,
    /// The others, which alone have rows in the matrix.
    moving: Vec<usize>,
    /// Each column when every offset is zero, and its slope in each held quantity.
    bases: Vec<f64>,
    matrix: Vec<f64>,
    /// Of each slot, as the program sees it.
    sides: Vec<(f64, f64)>,
    spans: Vec<Span>,
    column_spans: Vec<Span>,
    /// Of each column, and of each slot, at the current point.
    point: Vec<f64>,
    pub values: Vec<f64>,
    /// The slopes of what was last [expressed](Self::express).
    pub row: Vec<f64>,
    breakpoints: Vec<(f64, usize)>,
}

impl Simplex {
    /// Holds every column, on a cell whose slots have these ranges.
    pub fn start(&mut self, graph: &Graph, ranges: &[Interval]) {
        let n = graph.columns.len();
        self.sides.clear();
        self.sides.extend(ranges.iter().map(|range| {
            let lo = if range.lo() < -FAR * FAR { range.hi().min(0.0) - FAR } else { range.lo() };
            (lo, if range.hi() > FAR * FAR { lo.max(0.0) + FAR } else { range.hi() })
        }));
        self.spans.clear();
        self.column_spans = graph
            .columns
            .iter()
            .map(|&slot| self.span(single(slot), f64::NEG_INFINITY, f64::INFINITY))
            .collect();
        self.held = (0..n).map(Quantity::Column).collect();
        self.places = (0..n).map(Some).collect();
        self.moving.clear();
        self.bases = self.column_spans.iter().map(|span| span.lo.midpoint(span.hi)).collect();
        self.radii = self.column_spans.iter().map(|span| 0.5 * (span.hi - span.lo)).collect();
        self.offsets = self.radii.iter().map(|radius| -radius).collect();
        for vector in [&mut self.costs, &mut self.point, &mut self.row] {
            vector.resize(n, 0.0);
        }
        self.matrix.resize(n * n, 0.0);
        self.values.resize(ranges.len(), 0.0);
    }

    fn span(&self, terms: [(usize, f64); 3], lo: f64, hi: f64) -> Span {
        let (mut least, mut most, mut size) = (0.0, 0.0, 0.0);
        for (slot, c) in terms {
            let (a, b) = (c * self.sides[slot].0, c * self.sides[slot].1);
            (least, most, size) = (least + a.min(b), most + a.max(b), size + a.abs().min(b.abs()));
        }
        let (reach, noise) = (most - least, ROUNDING * size + f64::MIN_POSITIVE.sqrt());
        let (lo, hi) = if lo.is_finite() && hi.is_finite() {
            (lo, hi)
        } else {
            (lo.max(least).min(hi), hi.min(most).max(lo))
        };
        let size = reach.min(lo.abs().min(hi.abs()).max(1.0));
        Span {
            lo,
            hi,
            tolerance: TOLERANCE * size + noise + ROUNDING * reach,
            weight: (reach + noise).recip(),
        }
    }

    /// Makes `sign` times a slot the objective.
    pub fn aim(&mut self, graph: &Graph, slot: usize, sign: f64) {
        self.express(graph, [(slot, sign), (slot, 0.0), (slot, 0.0)]);
        let (lo, hi) = self.sides[slot];
        let size = PERTURBATION * (hi - lo).min(lo.abs().min(hi.abs()).max(1.0));
        for place in 0..self.held.len() {
            // A quantity with no cost of its own stays at its end.
            let nudge = size * (1.0 + (place as f64 * 0.618_033_988_75).fract())
                / (self.radii[place] + f64::MIN_POSITIVE.sqrt());
            let own = self.row[place];
            self.costs[place] =
                own + nudge.copysign(if own.abs() > nudge { own } else { -self.offsets[place] });
            self.offsets[place] = -self.radii[place].copysign(self.costs[place]);
        }
    }

    /// Minimises the objective over the cuts, or until a slot has passed a `limit`.
    #[inline(always)]
    pub fn run(
        &mut self,
        graph: &Graph,
        cuts: &[Cut],
        limit: (usize, f64),
        context: &mut Context,
    ) -> Ending {
        for cut in &cuts[self.spans.len()..] {
            self.spans.push(self.span(cut.terms, cut.lo, cut.hi));
        }
        for _ in 0..STEPS_PER_COLUMN * self.held.len() {
            self.locate(graph);
            context.add_work(
                (100 + 3 * cuts.len() + (self.moving.len() / 4 + 6) * self.held.len()) as u64,
            );
            let broken = self.most_broken(graph, cuts).filter(|_| self.values[limit.0] <= limit.1);
            let Some((quantity, span)) = broken.filter(|_| !context.is_cancelled()) else {
                return Ending::Bounded;
            };
            let base = self.express(graph, terms_of(graph, cuts, quantity));
            let Some((place, side)) = self.leaving(base, span) else {
                return Ending::Stuck(quantity);
            };
            self.exchange(place, quantity, (base, span), side);
        }
        self.locate(graph);
        Ending::Bounded
    }

    #[inline(always)]
    fn locate(&mut self, graph: &Graph) {
        let n = self.held.len();
        for (column, &slot) in graph.columns.iter().enumerate() {
            let offset = match self.places[column] {
                Some(place) => self.offsets[place],
                None => dot(&self.matrix[column * n..][..n], &self.offsets),
            };
            self.point[column] = self.bases[column] + offset;
            self.values[slot] = self.point[column];
        }
        for sum in &graph.sums {
            let form = &graph.forms[sum.slot];
            self.values[sum.slot] = form
                .terms
                .iter()
                .fold(form.constant, |sum, &(column, c)| sum + c * self.point[column]);
        }
    }

    #[inline(always)]
    fn most_broken(&self, _: &Graph, cuts: &[Cut]) -> Option<(Quantity, Span)> {
        let (mut worst, mut found) = (0.0, None);
        let mut look = |quantity, value: f64, span: &Span| {
            let score = ((span.lo - value).max(value - span.hi) - span.tolerance) * span.weight;
            if score > worst && !self.held.contains(&quantity) {
                (worst, found) = (score, Some((quantity, *span)));
            }
        };
        for (index, (cut, span)) in cuts.iter().zip(&self.spans).enumerate() {
            let [a, b, c] = cut.terms.map(|(slot, c)| c * self.values[slot]);
            look(Quantity::Cut(index), a + b + c, span);
        }
        for &column in &self.moving {
            look(Quantity::Column(column), self.point[column], &self.column_spans[column]);
        }
        found
    }

    /// Puts the slopes of a sum of slots in `row`, and returns its value where every offset is zero.
    #[inline(always)]
    pub fn express(&mut self, graph: &Graph, terms: [(usize, f64); 3]) -> f64 {
        let (n, mut base) = (self.held.len(), 0.0);
        self.row.fill(0.0);
        for (slot, outer) in terms.into_iter().filter(|term| term.1 != 0.0) {
            base += outer * graph.forms[slot].constant;
            for &(column, inner) in &graph.forms[slot].terms {
                base += outer * inner * self.bases[column];
                match self.places[column] {
                    Some(place) => self.row[place] += outer * inner,
                    None => {
                        add_multiple(&mut self.row, outer * inner, &self.matrix[column * n..][..n])
                    }
                }
            }
        }
        base
    }

    /// The ratio test with long steps: quantities go to their other end, the cheapest first, until one
    /// would bring the row within its span. Returns that one, and 1 if the row was below, or else −1.
    #[inline(always)]
    fn leaving(&mut self, base: f64, span: Span) -> Option<(usize, f64)> {
        let value = base + dot(&self.row, &self.offsets);
        let (side, mut excess) =
            if value < span.lo { (1.0, span.lo - value) } else { (-1.0, value - span.hi) };
        let least = LEAST_PIVOT * excess.max(span.weight.recip().min(1e4 * excess));
        self.breakpoints.clear();
        for (place, ((&slope, &offset), &cost)) in
            self.row.iter().zip(&self.offsets).zip(&self.costs).enumerate()
        {
            if -side * slope * offset > least {
                self.breakpoints.push(((cost / slope).abs(), place));
            }
        }
        loop {
            let nearest = (0..self.breakpoints.len())
                .min_by(|&a, &b| self.breakpoints[a].0.total_cmp(&self.breakpoints[b].0))?;
            let (_, place) = self.breakpoints.swap_remove(nearest);
            excess -= 2.0 * (self.row[place] * self.offsets[place]).abs();
            if excess <= 0.5 * span.tolerance {
                return Some((place, side));
            }
            self.offsets[place] = -self.offsets[place];
        }
    }

    /// Holds the quantity of the current row at `place`.
    #[inline(always)]
    fn exchange(&mut self, place: usize, quantity: Quantity, (base, span): (f64, Span), side: f64) {
        let (n, pivot) = (self.held.len(), std::mem::take(&mut self.row[place]));
        if let Quantity::Column(column) = std::mem::replace(&mut self.held[place], quantity) {
            self.places[column] = None;
            self.moving.push(column);
            self.matrix[column * n..][..n].fill(0.0);
            self.matrix[column * n + place] = 1.0;
        }
        let middle = span.lo.midpoint(span.hi);
        for &column in &self.moving {
            let slopes = &mut self.matrix[column * n..][..n];
            if slopes[place] != 0.0 {
                let factor = slopes[place] / pivot;
                add_multiple(slopes, -factor, &self.row);
                slopes[place] = factor;
                self.bases[column] += factor * (middle - base);
            }
        }
        let factor = self.costs[place] / pivot;
        add_multiple(&mut self.costs, -factor, &self.row);
        self.costs[place] = factor;
        self.radii[place] = 0.5 * (span.hi - span.lo);
        self.offsets[place] = -side * self.radii[place];
        if let Quantity::Column(column) = quantity {
            (self.places[column], self.bases[column]) = (Some(place), middle);
            self.moving.retain(|&other| other != column);
        }
    }
}

pub(super) fn terms_of(graph: &Graph, cuts: &[Cut], quantity: Quantity) -> [(usize, f64); 3] {
    match quantity {
        Quantity::Column(column) => single(graph.columns[column]),
        Quantity::Cut(index) => cuts[index].terms,
    }
}
