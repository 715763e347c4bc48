//! The laws of an abstract domain, written once and run on every instance.
//!
//! Each test searches random models a few levels deep, follows a grid of points down the tree, and
//! checks every element that it meets.

use std::collections::VecDeque;

use boxwood_contract::{Context, Outcome};
use boxwood_domain::{
    AbstractDomain, Boxes, Cut, Mixed, OctagonOptions, Octagons, Schedule, Verdict,
};
use boxwood_expr::Model;
use boxwood_interval::Arithmetic;

use crate::random::{Sample, is_solution, point_box, sample};

const MODELS: u64 = 150;
const NODES: usize = 40;

/// A point of the grid, as an element, and whether it is a solution.
struct Probe<E> {
    point: Vec<f64>,
    element: E,
    is_solution: Option<bool>,
}

/// How often each law had something to say.
#[derive(Debug, Default)]
struct Tally {
    kept: usize,
    pruned: usize,
    inner: usize,
    peeled: usize,
}

struct Checker<'a, D: AbstractDomain> {
    domain: D,
    model: &'a Model,
    context: Context,
    tally: &'a mut Tally,
}

type Probes<'p, D> = Vec<&'p Probe<<D as AbstractDomain>::Element>>;

impl<D: AbstractDomain> Checker<'_, D> {
    fn within<'p>(&self, element: &D::Element, probes: &Probes<'p, D>) -> Probes<'p, D> {
        probes.iter().copied().filter(|p| self.domain.is_subset(&p.element, element)).collect()
    }

    fn assert_covered(&self, probes: &Probes<D>, parts: &[D::Element], law: &str) {
        for probe in probes {
            let is_covered = parts.iter().any(|part| self.domain.is_subset(&probe.element, part));
            assert!(is_covered, "{law} lost {:?} of\n{}", probe.point, self.model);
        }
    }

    fn assert_all_solutions(&self, probes: &Probes<D>) {
        for probe in probes {
            let point = &probe.point;
            assert_ne!(probe.is_solution, Some(false), "{point:?} is not inner in\n{}", self.model);
        }
    }

    fn lattice(&self, a: &D::Element, b: &D::Element, probes: &Probes<D>) {
        let domain = &self.domain;
        let equal = |a, b| domain.is_subset(a, b) && domain.is_subset(b, a);
        let (both, swapped) = (domain.meet(a, b), domain.meet(b, a));
        assert!(domain.is_subset(a, a));
        assert!(domain.is_subset(&both, a) && domain.is_subset(&both, b));
        assert!(equal(&both, &swapped));
        self.assert_covered(
            &self.within(b, &self.within(a, probes)),
            std::slice::from_ref(&both),
            "meet",
        );
        // The meet closes an octagon again, whose diagonals may lag its box by a rounding error.
        assert!(domain.is_subset(&domain.meet(a, a), &domain.enclose(domain.bounds(a))));
        let restored = domain.restore(&domain.save(a), self.model.variables().len()).unwrap();
        assert!(equal(a, &restored));
        for probe in self.within(a, probes) {
            assert!(!domain.is_empty(a));
            assert!(domain.bounds(a).iter().zip(&probe.point).all(|(side, &x)| side.contains(x)));
        }
    }

    /// Contracts, proves and peels. What is left undecided, if anything is.
    fn prune(&mut self, before: &D::Element, probes: &Probes<D>) -> Option<D::Element> {
        let solutions: Probes<D> =
            probes.iter().copied().filter(|probe| probe.is_solution == Some(true)).collect();
        let mut element = before.clone();
        if self.domain.contract(&mut element, &mut self.context) == Outcome::Empty {
            self.assert_covered(&solutions, &[], "contraction");
            self.tally.pruned += probes.len();
            return None;
        }
        assert!(self.domain.is_subset(&element, before));
        self.assert_covered(&solutions, std::slice::from_ref(&element), "contraction");
        self.tally.kept += solutions.len();

        let left = self.within(&element, probes);
        match self.domain.prove(&element, &mut self.context) {
            Some(Verdict::NoSolution) => self.assert_covered(&solutions, &[], "a proof"),
            Some(Verdict::Solution(_)) => self.assert_all_solutions(&left),
            Some(Verdict::Root { .. }) => assert!(solutions.len() <= 1),
            _ => {}
        }
        if self.domain.holds_only_solutions(&element) {
            self.assert_all_solutions(&left);
            self.tally.inner += left.len();
            return None;
        }

        let mut parts = Vec::new();
        let outcome = self.domain.peel(&mut element, &mut parts, &mut self.context);
        for part in &parts {
            assert!(self.domain.is_subset(part, before));
            let inside = self.within(part, &left);
            self.assert_all_solutions(&inside);
            self.tally.peeled += inside.len();
        }
        let rest = (outcome == Outcome::Kept).then_some(element);
        parts.extend(rest.clone());
        self.assert_covered(&solutions, &parts, "peeling");
        rest
    }

    fn split(&mut self, element: &D::Element, probes: &Probes<D>) -> Vec<D::Element> {
        let mut parts = Vec::new();
        self.domain.split(element, 1e-3, &mut parts);
        if parts.is_empty() {
            assert!(self.domain.precision(element) <= 1e-3, "no split in\n{}", self.model);
            return parts;
        }
        self.assert_covered(&self.within(element, probes), &parts, "a split");
        for part in &parts {
            assert!(!self.domain.is_empty(part));
            assert!(self.domain.is_subset(part, element) && !self.domain.is_subset(element, part));
            assert!(self.domain.precision(part) <= self.domain.precision(element).next_up());
        }
        parts
    }
}

fn check_laws<D: AbstractDomain>(allows_discrete: bool, build: impl Fn(&Model) -> D) {
    let mut tally = Tally::default();
    for seed in 0..MODELS {
        let Sample { model, points } = sample(seed, allows_discrete);
        let domain = build(&model);
        let probe = |point: Vec<f64>| Probe {
            element: domain.enclose(&point_box(&point)),
            is_solution: is_solution(&model, &point),
            point,
        };
        let grid: Vec<_> = points.into_iter().map(probe).collect();
        let root = domain.enclose(&model.domain());
        let mut checker =
            Checker { domain, model: &model, context: Context::new(), tally: &mut tally };
        let everywhere: Vec<_> = grid.iter().collect();
        checker.assert_covered(&everywhere, std::slice::from_ref(&root), "abstraction");

        let mut previous = root.clone();
        let mut open = VecDeque::from([(root, everywhere)]);
        for _ in 0..NODES {
            let Some((element, probes)) = open.pop_front() else { break };
            checker.lattice(&element, &previous, &probes);
            if let Some(rest) = checker.prune(&element, &probes) {
                checker.lattice(&rest, &element, &probes);
                for part in checker.split(&rest, &probes) {
                    let probes = checker.within(&part, &probes);
                    open.push_back((part, probes));
                }
            }
            previous = element;
        }
    }
    let Tally { kept, pruned, inner, peeled } = tally;
    assert!(kept.min(pruned).min(inner).min(peeled) > 100, "the models are too easy: {tally:?}");
}

fn check_octagons(options: OctagonOptions) {
    check_laws(false, |model| Octagons::with_options(model, Arithmetic::best(), options));
}

#[test]
fn boxes() {
    check_laws(false, |model| Boxes::new(model, Arithmetic::best()));
}

#[test]
fn integers_and_finite_sets_with_reals() {
    check_laws(true, |model| Mixed::new(model, Arithmetic::best()));
}

#[test]
fn octagons() {
    check_octagons(OctagonOptions::new());
}

#[test]
fn octagons_constraint_by_constraint_with_canonical_cuts() {
    check_octagons(OctagonOptions::new().schedule(Schedule::ByConstraint).cut(Cut::Canonical));
}

#[test]
fn octagons_without_simplification() {
    check_octagons(OctagonOptions::new().simplify(false));
}

#[test]
fn partial_octagons() {
    check_octagons(OctagonOptions::new().max_pairs(1));
}
