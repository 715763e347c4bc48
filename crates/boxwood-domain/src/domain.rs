//! The trait through which the search sees a domain.

use boxwood_contract::{Context, Outcome};
use boxwood_interval::Interval;

use crate::Diagonal;

/// A family of shapes that can enclose the solutions of one model, with the operations that branch
/// and prune needs (Pelleau, Truchet and Benhamou, *Au-delà des produits cartésiens de domaines :
/// l'exemple des octogones*, 2011).
///
/// A value of the implementing type is the machinery: compiled constraints and scratch space. The
/// search clones it once for each thread. The shapes themselves are its
/// [`Element`](Self::Element)s, which move freely between clones.
///
/// # Laws
///
/// The solver's guarantees rest on these.
///
/// 1. No operation loses a solution: [`contract`](Self::contract) keeps them all, and the parts
///    made by [`split`](Self::split) and [`peel`](Self::peel) cover them all.
/// 2. An element lies within its [`bounds`](Self::bounds) and its [`diagonals`](Self::diagonals).
///    That outline is what a report shows of it.
/// 3. [`holds_only_solutions`](Self::holds_only_solutions) and [`prove`](Self::prove) claim only
///    what is proven, and claim it of the whole outline.
/// 4. The outlines of the parts of an element share only their borders. Otherwise the lower bound
///    on a volume counts some of it twice.
///
/// The search ends if repeated splitting always reaches elements that are precise enough or that
/// cannot be split.
///
/// # Example
///
/// A domain of segments for one variable and one equation, which prunes by evaluation alone and
/// cuts in three.
///
/// ```
/// use boxwood_contract::{Context, Outcome};
/// use boxwood_domain::AbstractDomain;
/// use boxwood_expr::Model;
/// use boxwood_interval::Interval;
///
/// #[derive(Clone)]
/// struct Thirds(Model);
///
/// impl AbstractDomain for Thirds {
///     type Element = Interval;
///
///     fn name(&self) -> &str {
///         "thirds"
///     }
///     fn enclose(&self, bounds: &[Interval]) -> Interval {
///         bounds[0]
///     }
///     fn bounds<'e>(&self, x: &'e Interval) -> &'e [Interval] {
///         std::slice::from_ref(x)
///     }
///     fn meet(&self, a: &Interval, b: &Interval) -> Interval {
///         a.intersect(*b)
///     }
///     fn is_subset(&self, a: &Interval, b: &Interval) -> bool {
///         a.is_subset(*b)
///     }
///     fn contract(&mut self, x: &mut Interval, _: &mut Context) -> Outcome {
///         let value = self.0.dag().evaluate(self.0.constraints()[0].expr(), &[*x]);
///         if value.contains(0.0) { Outcome::Kept } else { Outcome::Empty }
///     }
///     fn precision(&self, x: &Interval) -> f64 {
///         x.width()
///     }
///     fn split(&mut self, x: &Interval, _: f64, parts: &mut Vec<Interval>) {
///         let cuts = [x.lo(), x.lo() + x.width() / 3.0, x.hi() - x.width() / 3.0, x.hi()];
///         if cuts.is_sorted_by(|a, b| a < b) {
///             parts.extend(cuts.windows(2).map(|ends| Interval::new(ends[0], ends[1])));
///         }
///     }
///     fn holds_only_solutions(&mut self, _: &Interval) -> bool {
///         false
///     }
/// }
///
/// let mut model = Model::new();
/// let x = model.variable("x", 0.0..=3.0)?;
/// model.add(x.sqr().eq(2.0));
///
/// // `Solver::solve_in` would take it from here. This is one step of its search.
/// let mut domain = Thirds(model.clone());
/// let mut parts = Vec::new();
/// domain.split(&domain.enclose(&model.domain()), 0.0, &mut parts);
/// parts.retain_mut(|part| domain.contract(part, &mut Context::new()) == Outcome::Kept);
/// assert_eq!(parts, [Interval::new(1.0, 2.0)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait AbstractDomain: Clone + Send {
    /// One shape: a set of points with a coordinate for each variable of the model.
    type Element: Clone + Send;

    /// A short name. A checkpoint records it, and is resumed only in a domain of the same name.
    fn name(&self) -> &str;

    /// The abstraction of a box: an element that holds every solution in `bounds`, which has one
    /// interval for each variable of the model.
    fn enclose(&self, bounds: &[Interval]) -> Self::Element;

    /// The bounding box of an element: one interval for each variable of the model.
    fn bounds<'e>(&self, element: &'e Self::Element) -> &'e [Interval];

    /// An element that holds the points common to `a` and `b`, and lies below both.
    fn meet(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The order of the lattice: true only if every point of `a` is a point of `b`.
    fn is_subset(&self, a: &Self::Element, b: &Self::Element) -> bool;

    /// True only if the element has no point.
    fn is_empty(&self, element: &Self::Element) -> bool {
        self.bounds(element).iter().any(|side| side.is_empty())
    }

    /// Consistency: shrinks the element around the solutions that it holds. After
    /// [`Outcome::Empty`] the element's value means nothing.
    fn contract(&mut self, element: &mut Self::Element, context: &mut Context) -> Outcome;

    /// The size of an element. One that is no larger than the solver's precision is not split
    /// again.
    fn precision(&self, element: &Self::Element) -> f64;

    /// Appends to `parts` smaller elements that together cover this one, or nothing if it cannot be
    /// split. Directions in which it is already no wider than `precision` are best left alone.
    fn split(&mut self, element: &Self::Element, precision: f64, parts: &mut Vec<Self::Element>);

    /// True only if every constraint is defined and satisfied at every point of the element. The
    /// solver itself sees to the bounds of the variables.
    fn holds_only_solutions(&mut self, element: &Self::Element) -> bool;

    /// Moves parts that [hold only solutions](Self::holds_only_solutions) from the element to
    /// `inner`, and returns [`Outcome::Empty`] if nothing is left. The search calls it on models
    /// without equations. By default it moves nothing.
    fn peel(
        &mut self,
        _element: &mut Self::Element,
        _inner: &mut Vec<Self::Element>,
        _context: &mut Context,
    ) -> Outcome {
        Outcome::Kept
    }

    /// The domain's own proof about a small element. With `None`, the default, the solver applies
    /// interval Newton to the bounding box, provided that every variable is real.
    fn prove(&mut self, _element: &Self::Element, _context: &mut Context) -> Option<Verdict> {
        None
    }

    /// What the element says about sums and differences of variables, for the report.
    fn diagonals(&self, _element: &Self::Element) -> Vec<Diagonal> {
        Vec::new()
    }

    /// The element as numbers, for a checkpoint. By default, the ends of its bounding box, which
    /// is exact only for a domain of boxes.
    fn save(&self, element: &Self::Element) -> Vec<f64> {
        self.bounds(element).iter().flat_map(|side| [side.lo(), side.hi()]).collect()
    }

    /// Undoes [`save`](Self::save) for a model with this many `variables`. The numbers come from a
    /// file, so any that `save` could not have written must give `None`.
    fn restore(&self, numbers: &[f64], variables: usize) -> Option<Self::Element> {
        let bounds: Vec<_> = numbers.chunks_exact(2).map(|x| Interval::new(x[0], x[1])).collect();
        let is_valid = numbers.len() == 2 * variables && !bounds.iter().any(|x| x.is_empty());
        is_valid.then(|| self.enclose(&bounds))
    }

    /// [Contracts](Self::contract) each element, and sets its outcome.
    /// The slices have the same length.
    fn contract_batch(
        &mut self,
        elements: &mut [Self::Element],
        outcomes: &mut [Outcome],
        context: &mut Context,
    ) {
        for (element, outcome) in elements.iter_mut().zip(outcomes) {
            *outcome = self.contract(element, context);
        }
    }

    /// [Splits](Self::split) each element into the list of `parts` at the same position.
    fn split_batch(
        &mut self,
        elements: &[Self::Element],
        precision: f64,
        parts: &mut [Vec<Self::Element>],
    ) {
        for (element, parts) in elements.iter().zip(parts) {
            self.split(element, precision, parts);
        }
    }

    /// Answers [`holds_only_solutions`](Self::holds_only_solutions) for each element.
    fn holds_only_solutions_batch(&mut self, elements: &[Self::Element], answers: &mut [bool]) {
        for (element, answer) in elements.iter().zip(answers) {
            *answer = self.holds_only_solutions(element);
        }
    }

    /// [Peels](Self::peel) each element, and sets its outcome.
    fn peel_batch(
        &mut self,
        elements: &mut [Self::Element],
        outcomes: &mut [Outcome],
        inner: &mut Vec<Self::Element>,
        context: &mut Context,
    ) {
        for (element, outcome) in elements.iter_mut().zip(outcomes) {
            *outcome = self.peel(element, inner, context);
        }
    }
}

/// What [`AbstractDomain::prove`] found out about an element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// The element holds no solution.
    NoSolution,
    /// The equations have exactly one root in `region`. The solver goes on to check it against the
    /// inequalities and the bounds of the variables.
    Root {
        /// A box that holds the root.
        enclosure: Vec<Interval>,
        /// A box that contains the element and the enclosure.
        region: Vec<Interval>,
    },
    /// The element is this one point, and it satisfies every constraint and bound.
    Solution(Vec<Interval>),
    /// Nothing is proven.
    Undecided,
}

/// What the precision of an element measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The largest side; for a shape with several bases, in the basis where that is smallest.
    #[default]
    Width,
    /// The narrowest side in any basis.
    Thickness,
}
