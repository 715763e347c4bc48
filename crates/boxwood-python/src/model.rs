//! A model, from the steps of a trace or from text.

use boxwood::expr::{Dag, Objective, Relation, Sense, VarDomain, VarId};
use boxwood::format::internal::can_be_parameters;
use boxwood::format::{Constants, Names, read_nl, read_with};
use boxwood::{Interval, Kind, Piece};
use pyo3::prelude::*;

use crate::failure::{detached, invalid};
use crate::graph::{Builder, Step};

/// A name, the doubles around the lower bound, those around the upper, and whether it is whole.
type Declaration = (String, [f64; 2], [f64; 2], bool);

/// A model, of whose variables some may be the parameters of a sweep.
#[pyclass(frozen, module = "boxwood._native")]
pub struct Model {
    pub model: boxwood::Model,
    /// In the order of a row's values.
    pub parameters: Vec<VarId>,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Model {
    /// The model of a trace. The last `parameters` of its variables are parameters.
    #[staticmethod]
    fn build(
        py: Python<'_>,
        variables: Vec<Declaration>,
        parameters: usize,
        steps: Vec<Step>,
        constraints: Vec<(usize, String)>,
        objective: Option<usize>,
    ) -> PyResult<Self> {
        detached(py, || {
            let mut model = boxwood::Model::new();
            for (name, lower, upper, is_integer) in &variables {
                let [outer, inner] = [(lower[0], upper[1]), (lower[1], upper[0])];
                let range = VarDomain::new(interval(outer), interval(inner));
                let domain = if *is_integer { VarDomain::integer(range) } else { range };
                model.variable(name, domain).map_err(invalid)?;
            }
            let domain = model.domain();
            let builder = Builder::run(model.dag_mut(), &domain, &steps)?;
            let constraints = constraints
                .iter()
                .map(|(step, symbol)| Ok((builder.node(*step)?, relation(symbol)?)));
            let constraints: Vec<_> = constraints.collect::<PyResult<_>>()?;
            let objective = objective.map(|step| builder.node(step)).transpose()?;
            let warnings = builder.warning.into_iter().map(String::from).collect();

            constraints.into_iter().for_each(|(expr, relation)| model.constrain(expr, relation));
            model.set_objective(objective.map(|expr| Objective::new(Sense::Minimize, expr)));
            let parameters = domain.len().saturating_sub(parameters)..domain.len();
            Ok(Self { model, parameters: parameters.map(VarId::from_index).collect(), warnings })
        })
    }

    /// The model of a text, with formulas for some of its constants, and others as parameters.
    /// `columns` names the variables of a `.nl` file.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        text: &[u8],
        name: &str,
        values: Vec<(String, String)>,
        parameters: Vec<String>,
        columns: Option<&[u8]>,
    ) -> PyResult<Self> {
        detached(py, || {
            let mut constants = Constants::new();
            for (name, formula) in &values {
                constants.set_formula(name, formula).map_err(invalid)?;
            }
            parameters.iter().for_each(|name| constants.parameter(name));
            let parsed = match columns.filter(|_| constants.is_empty()) {
                Some(columns) => read_nl(text, name, Names::default().columns(columns)),
                None => read_with(text, name, &constants),
            };
            let parsed = parsed.map_err(invalid)?;
            let warnings = parsed.warnings().iter().map(ToString::to_string).collect();
            let model = parsed.into_model();
            let find = |name: &String| {
                let variable = model.find_variable(name).map(VarId::from);
                variable.ok_or_else(|| invalid(format!("the model has no constant `{name}`")))
            };
            let parameters = parameters.iter().map(find).collect::<PyResult<_>>()?;
            Ok(Self { model, parameters, warnings })
        })
    }

    /// The names of the variables, without the parameters.
    #[getter]
    fn names(&self) -> Vec<&str> {
        self.unknowns().map(|variable| variable.name()).collect()
    }

    #[getter]
    fn is_bounded(&self) -> bool {
        self.unknowns().all(|variable| variable.domain().is_bounded())
    }

    /// Whether it means the same with its parameters as with numbers in their place.
    #[getter]
    fn allows_parameters(&self) -> bool {
        can_be_parameters(&self.model, &self.parameters)
    }

    /// The digits of each variable of the root that is proven to be in this box.
    fn digits(&self, py: Python<'_>, root: Vec<[f64; 2]>, digits: usize) -> PyResult<Vec<String>> {
        let bounds: Vec<_> = root.into_iter().map(|[lo, hi]| interval((lo, hi))).collect();
        detached(py, || {
            Piece::new(Kind::Solution, bounds).digits(&self.model, digits).map_err(invalid)
        })
    }
}

impl Model {
    /// The variables that are no parameters.
    pub fn unknowns(&self) -> impl Iterator<Item = &boxwood::expr::Variable> {
        let variables = self.model.variables().iter().enumerate();
        let is_unknown = |at| !self.parameters.contains(&VarId::from_index(at));
        variables.filter(move |&(at, _)| is_unknown(at)).map(|(_, variable)| variable)
    }
}

/// The doubles around the value of each step at a point, or `None` where it is undefined.
#[pyfunction]
pub fn enclose(
    py: Python<'_>,
    steps: Vec<Step>,
    point: Vec<f64>,
) -> PyResult<Vec<Option<(f64, f64)>>> {
    detached(py, || {
        let (mut dag, point) =
            (Dag::new(), Vec::from_iter(point.iter().map(|&x| interval((x, x)))));
        let mut builder = Builder::run(&mut dag, &point, &steps)?;
        let ends = |step| {
            let range = builder.range(builder.node(step)?);
            Ok((!range.is_empty()).then(|| (range.lo(), range.hi())))
        };
        (0..steps.len()).map(ends).collect()
    })
}

fn interval((lo, hi): (f64, f64)) -> Interval {
    if lo <= hi { Interval::new(lo, hi) } else { Interval::EMPTY }
}

fn relation(symbol: &str) -> PyResult<Relation> {
    match symbol {
        "=" => Ok(Relation::Equal),
        "<=" => Ok(Relation::LessOrEqual),
        "<" => Ok(Relation::Less),
        _ => Err(invalid(format!("there is no relation `{symbol}`"))),
    }
}
