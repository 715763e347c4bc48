//! From the segments that were read to a model: its variables, constraints and objective.

use boxwood_expr::{Interval, Model, Node, NodeId, Objective, Rational, Relation, VarDomain};

use super::Reader;
use super::segments::{Bounds, Segments};
use crate::diagnostic::{ErrorKind, Result};

impl Reader<'_> {
    pub(super) fn finish(mut self, segments: Segments, names: Vec<String>) -> Result<Model> {
        let value = |[lower, upper]: &Bounds| {
            lower.as_ref().filter(|_| lower == upper).map(Rational::enclosure)
        };
        let fixed: Vec<_> = segments.domains.iter().map(value).collect();
        for (index, (name, bounds)) in names.iter().zip(segments.domains).enumerate() {
            self.declare(index, name, bounds)?;
        }
        for (body, bounds) in segments.constraints.into_iter().zip(segments.ranges) {
            let body = self.total(body)?;
            self.confine(body, bounds)?;
        }
        if let Some(body) = segments.objectives.into_iter().next() {
            let objective = Objective::new(segments.sense, self.total(body)?);
            self.model.set_objective(Some(objective));
        }
        self.check_powers(&fixed)
    }

    fn declare(&mut self, index: usize, name: &str, bounds: Bounds) -> Result<()> {
        let is_integer = self.header.integers.iter().any(|group| group.contains(&index));
        let [mut lower, mut upper] = bounds;
        if self.header.binaries.contains(&index) {
            (lower, upper) =
                (lower.max(Some(Rational::ZERO)), upper.into_iter().chain([Rational::ONE]).min());
        }
        if is_integer {
            (lower, upper) = (lower.map(|end| end.ceil()), upper.map(|end| end.floor()));
        }
        // A fixed real is an equation, which can be proven. Crossed bounds leave no solution.
        let are_constraints = lower
            .as_ref()
            .zip(upper.as_ref())
            .is_some_and(|(lower, upper)| lower > upper || lower == upper && !is_integer);
        let [from, to] = [&lower, &upper]
            .map(|end| end.as_ref().filter(|_| !are_constraints).map(Rational::enclosure));
        let range = |from: Option<f64>, to: Option<f64>| {
            Interval::new(from.unwrap_or(f64::NEG_INFINITY), to.unwrap_or(f64::INFINITY))
        };
        let domain = VarDomain::new(
            range(from.map(Interval::lo), to.map(Interval::hi)),
            range(from.map(Interval::hi), to.map(Interval::lo)),
        );
        let variable =
            self.model.variable(name, if is_integer { VarDomain::integer(domain) } else { domain });
        let id = variable
            .map_err(|error| self.stream.fault(ErrorKind::Meaning, error.to_string()))?
            .id();
        let node = self.model.dag_mut().variable(id);
        if are_constraints { self.confine(node, [lower, upper]) } else { Ok(()) }
    }

    fn confine(&mut self, body: NodeId, [lower, upper]: Bounds) -> Result<()> {
        let sides = if lower == upper {
            [(lower, Relation::Equal), (None, Relation::Equal)]
        } else {
            [(lower, Relation::GreaterOrEqual), (upper, Relation::LessOrEqual)]
        };
        for (bound, relation) in
            sides.into_iter().filter_map(|(bound, relation)| Some((bound?, relation)))
        {
            let difference = self.node(|dag| dag.sum(-&bound, [(Rational::ONE, body)]))?;
            self.model.constrain(difference, relation);
        }
        Ok(())
    }

    /// Refuses a power that is defined for AMPL and not for Boxwood: a negative base to a whole
    /// exponent, or 0⁰. A free real variable is whole only by chance, which no solver honours.
    fn check_powers(self, fixed: &[Option<Interval>]) -> Result<Model> {
        let (dag, variables, domain) =
            (self.model.dag(), self.model.variables(), self.model.domain());
        let domain: Vec<_> =
            domain.into_iter().zip(fixed).map(|(side, value)| value.unwrap_or(side)).collect();
        let roots = self.real_powers.iter().flat_map(|&(base, exponent, _)| [base, exponent]);
        let mut facts = vec![(Interval::ENTIRE, false); dag.len()];
        for id in dag.reachable(roots) {
            let is_discrete = match &dag[id] {
                Node::Variable(variable) => {
                    variables[variable.index()].is_integer() || fixed[variable.index()].is_some()
                }
                node => node.children().all(|child| facts[child.index()].1),
            };
            facts[id.index()] =
                (dag[id].apply(&domain, |child| facts[child.index()].0), is_discrete);
        }
        for (base, exponent, fault) in self.real_powers {
            let ((range, is_discrete), least) =
                (facts[exponent.index()], facts[base.index()].0.lo());
            if is_discrete
                && range.lo().ceil() <= range.hi()
                && (least < 0.0 || least == 0.0 && range.contains(0.0))
            {
                return Err(fault.hint("keep the base above 0, or write the sign apart"));
            }
        }
        Ok(self.model)
    }
}
