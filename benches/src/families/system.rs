//! A system as Minibex text, and the helpers that formulas are written with.

use std::fmt;

/// A generated system. It displays as Minibex text.
#[derive(Clone, Debug, Default)]
pub struct System {
    title: &'static str,
    constants: Vec<String>,
    /// Each name with its domain.
    variables: Vec<(String, String)>,
    constraints: Vec<String>,
}

impl System {
    /// A system in `x(1)` to `x(size)`.
    pub(super) fn vector(size: usize, domain: &str) -> Self {
        Self::named(&[&format!("x[{size}]")], domain)
    }

    pub(super) fn named(names: &[&str], domain: &str) -> Self {
        names.iter().fold(Self::default(), |system, name| system.variable(name, domain))
    }

    pub(super) fn variable(mut self, name: &str, domain: &str) -> Self {
        self.variables.push((name.into(), domain.into()));
        self
    }

    pub(super) fn titled(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub(super) fn constant(mut self, definition: impl Into<String>) -> Self {
        self.constants.push(definition.into());
        self
    }

    /// Adds `expression = 0` for each expression.
    pub(super) fn zeros(self, expressions: impl IntoIterator<Item: fmt::Display>) -> Self {
        self.constraints(expressions.into_iter().map(|expression| format!("{expression} = 0")))
    }

    pub(super) fn constraints(
        mut self,
        constraints: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        self.constraints.extend(constraints.into_iter().map(Into::into));
        self
    }

    /// Gives every variable this domain, written as in Minibex: `[-1e6, 1e8]`.
    #[must_use]
    pub fn with_domain(mut self, domain: &str) -> Self {
        self.variables.iter_mut().for_each(|variable| variable.1 = domain.into());
        self
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "// {}", self.title)?;
        if !self.constants.is_empty() {
            writeln!(f, "Constants")?;
        }
        for constant in &self.constants {
            writeln!(f, "  {constant};")?;
        }
        writeln!(f, "Variables")?;
        for (name, domain) in &self.variables {
            writeln!(f, "  {name} in {domain};")?;
        }
        writeln!(f, "Constraints")?;
        for constraint in &self.constraints {
            writeln!(f, "  {};", constraint.replace("+ -", "- "))?;
        }
        writeln!(f, "end")
    }
}

/// The terms added up. A term may start with a minus sign.
pub(super) fn sum(terms: impl IntoIterator<Item = String>) -> String {
    terms.into_iter().collect::<Vec<_>>().join(" + ")
}

/// The indices next to `i` among `1..=n`.
pub(super) fn neighbours(i: usize, n: usize) -> impl Iterator<Item = usize> {
    [i - 1, i + 1].into_iter().filter(move |j| (1..=n).contains(j))
}

/// An irregular number of three decimals in (−1, 1), for a place in a table of coefficients.
pub(super) fn irregular(place: &[usize]) -> f64 {
    let mixed = place.iter().fold(17, |mixed, &index| (mixed * mixed + 7919 * index + 13) % 1999);
    (mixed as f64 - 999.0) / 1000.0
}

/// The index after `i` on a ring of `1..=n`, and the one before.
pub(super) fn round(i: usize, n: usize) -> [usize; 2] {
    [i % n + 1, (i + n - 2) % n + 1]
}
