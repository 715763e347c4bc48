//! A proof of a double root from its neighbourhood alone, when some of its coordinates are simple
//! fractions. It is far cheaper than solving the whole system, and needs no polynomials where those
//! coordinates make the functions exact, as 0 does in exp x = 1 + x.
//!
//! *At least one.* With the fractions put in, algebra finds a point p of the box X at which f(p) = 0
//! and J(p) v = 0, for some v with v_k = 1.
//!
//! *At most one.* Let W hold each null vector with w_k = 1 of each matrix in J(X), and let M be J(X)
//! with the second derivative f″(X)(W, W) as its column k. Suppose that M is regular, and q is
//! another root in X. Some matrix in J(X) takes q − p to 0, and its columns other than k are
//! independent, so q − p = t w with t ≠ 0 and w in W. By Taylor's theorem in each row,
//! 0 = J(p)(w − v) + (t/2) f″(w, w). So a matrix in M has a null vector, which it cannot.
//! That M is regular also makes the multiplicity exactly 2.

use boxwood_algebra::Budget;
use boxwood_algebra::internal::finite_solutions;
use boxwood_expr::{Model, NodeId, Rational, Relation, VarId};
use boxwood_interval::internal::boxes::contains;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_linear::{Effort, LinearSystem};

/// A side is taken for a fraction p/q if its width is under this share of 1/q². A wrong guess costs
/// only time, and about this share of all sides give one.
const COINCIDENCE: f64 = 0.01;
const MOST_DENOMINATOR: f64 = 10_000.0;

/// A null vector is scaled by a component that no other exceeds by more than this factor.
const LARGEST_COMPONENT: f64 = 4.0;

/// A square system's derivatives. The variables are its own, and then as many for a direction.
pub(super) struct DoubleRoots {
    model: Model,
    arithmetic: Arithmetic,
    values: Vec<NodeId>,
    /// Row after row.
    jacobian: Vec<NodeId>,
    /// The first and the second derivatives along the direction.
    slopes: Vec<NodeId>,
    bends: Vec<NodeId>,
}

impl DoubleRoots {
    /// `None` unless the model has an equation for each variable.
    pub fn new(source: &Model, arithmetic: Arithmetic) -> Option<Self> {
        let equations = source.constraints().iter().filter(|c| c.is_equation()).map(|c| c.expr());
        let equations: Vec<_> = equations.collect();
        let size = Some(equations.len()).filter(|&size| size == source.variables().len())?;
        let mut model = Model::new();
        for index in 0..2 * size {
            model.variable(format!("x{index}"), ..).ok()?;
        }
        let dag = model.dag_mut();
        let values = dag.import(source.dag(), &equations, |dag, id| dag.variable(id));
        let ids = || (0..size).map(VarId::from_index);
        let direction: Vec<_> =
            (size..2 * size).map(|i| dag.variable(VarId::from_index(i))).collect();
        let mut jacobian = Vec::new();
        let mut along = |of: NodeId| {
            let gradient: Vec<_> = ids().map(|id| dag.derivative(of, id)).collect();
            let terms = gradient.iter().zip(&direction);
            let terms: Vec<_> = terms.map(|(&a, &b)| (Rational::ONE, dag.mul(a, b))).collect();
            (gradient, dag.sum(Rational::ZERO, terms))
        };
        let (mut slopes, mut bends) = (Vec::new(), Vec::new());
        for &value in &values {
            let (gradient, slope) = along(value);
            jacobian.extend(gradient);
            slopes.push(slope);
            bends.push(along(slope).1);
        }
        Some(Self { model, arithmetic, values, jacobian, slopes, bends })
    }

    /// A tight box round the only root of the equations in `region`, if that is shown to be double.
    pub fn prove(&self, region: &[Interval], budget: &mut Budget) -> Option<Vec<Interval>> {
        let pivot = self.has_at_most_one(region)?;
        let size = region.len();
        let fractions = region.iter().map(|&side| simple_fraction(side));
        let mut known: Vec<_> = fractions.chain(vec![None; size]).collect();
        known[size + pivot] = Some(Rational::ONE);

        let mut model = self.model.clone();
        let known: Vec<_> = known.into_iter().map(|x| Some(model.dag_mut().number(x?))).collect();
        for &equation in self.values.iter().chain(&self.slopes) {
            let simpler = model.dag_mut().substitute(equation, |id| known[id.index()]);
            model.constrain(simpler, Relation::Equal);
        }
        for (index, value) in known.iter().enumerate().filter_map(|(i, x)| Some((i, (*x)?))) {
            let dag = model.dag_mut();
            let variable = dag.variable(VarId::from_index(index));
            let gap = dag.sub(variable, value);
            model.constrain(gap, Relation::Equal);
        }
        for (index, &side) in region.iter().enumerate() {
            model.variable_mut(VarId::from_index(index))?.set_domain(side, side);
        }
        let solutions = finite_solutions(&model, budget).ok()??;
        let root = &solutions.as_slice().first()?.bounds()[..size];
        contains(region, root).then(|| root.to_vec())
    }

    /// A k for which M is regular, if the equations are smooth in the region.
    fn has_at_most_one(&self, region: &[Interval]) -> Option<usize> {
        let size = region.len();
        let jacobian = self.evaluate(&self.jacobian, region)?;
        let (pivot, null) = (0..size).find_map(|k| Some((k, self.null_vectors(&jacobian, k)?)))?;
        let mut matrix = jacobian;
        let bends = self.evaluate(&self.bends, &[region, &null].concat())?;
        matrix.chunks_mut(size).zip(bends).for_each(|(row, bend)| row[pivot] = bend);
        let mut system = LinearSystem::dense(size, size, self.arithmetic);
        system.solve(&matrix, &vec![Interval::ZERO; size], &mut Effort::new()).map(|_| pivot)
    }

    /// W for this k, if it is small. Any n − 1 rows that are independent confine it.
    fn null_vectors(&self, jacobian: &[Interval], pivot: usize) -> Option<Vec<Interval>> {
        let size = self.values.len();
        let mut system = LinearSystem::dense(size - 1, size - 1, self.arithmetic);
        (0..size).find_map(|left_out| {
            let rows = jacobian.chunks(size).enumerate().filter(|(row, _)| *row != left_out);
            let rhs: Vec<_> = rows.clone().map(|(_, row)| -row[pivot]).collect();
            let matrix: Vec<_> = rows
                .flat_map(|(_, row)| row[..pivot].iter().chain(&row[pivot + 1..]))
                .copied()
                .collect();
            let mut null = system.solve(&matrix, &rhs, &mut Effort::new())?.to_vec();
            null.insert(pivot, Interval::ONE);
            null.iter().all(|side| side.mag() <= LARGEST_COMPONENT).then_some(null)
        })
    }

    /// `None` unless they and the equations are smooth all over the box.
    fn evaluate(&self, nodes: &[NodeId], bounds: &[Interval]) -> Option<Vec<Interval>> {
        let dag = self.model.dag();
        let mut values = vec![Interval::EMPTY; dag.len()];
        for id in dag.reachable(nodes.iter().chain(&self.values).copied()) {
            if dag[id].trouble(|child| values[child.index()]).is_some() {
                return None;
            }
            values[id.index()] = dag[id].apply(bounds, |child| values[child.index()]);
        }
        Some(nodes.iter().map(|id| values[id.index()]).collect())
    }
}

/// A fraction in a side that is too simple to be there by chance, from the continued fraction.
pub(super) fn simple_fraction(side: Interval) -> Option<Rational> {
    let (mut rest, mut last, mut before) = (side.mid(), (1.0, 0.0), (0.0, 1.0));
    loop {
        let whole = rest.round();
        (last, before) = ((whole * last.0 + before.0, whole * last.1 + before.1), last);
        let (above, below): (f64, f64) = last;
        if !(below.abs() <= MOST_DENOMINATOR && side.width() * below * below <= COINCIDENCE) {
            return None;
        }
        if side.contains(above / below) {
            return Rational::from_f64(above)?.checked_div(&Rational::from_f64(below)?);
        }
        rest = (rest - whole).recip();
    }
}
