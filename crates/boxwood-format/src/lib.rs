#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod build;
mod constants;
mod diagnostic;
mod encoding;
pub mod limits;
mod nl;
mod suggest;
mod syntax;

use boxwood_expr::Model;

pub use constants::Constants;
pub use diagnostic::{ErrorKind, ReadError, Warning};
pub use nl::{Names, read_nl};

/// A model that was read, with the warnings that its text gave rise to.
#[derive(Clone, Debug)]
pub struct Parsed {
    model: Model,
    warnings: Vec<Warning>,
    constants: Vec<String>,
}

impl Parsed {
    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model, without the warnings.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// The names that [`read_with`] can replace.
    pub fn constants(&self) -> &[String] {
        &self.constants
    }

    /// The warnings, in the order of the text; at most twenty.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Reads a model in Minibex, in its inline form (`x^2 = 2; x in [0, 9]`) or in RealPaver's
/// language, from UTF-8, UTF-16, UTF-32 or Windows-1252.
///
/// The encoding and the language are told from the `bytes`. Messages call the text `name`, and its
/// extension (`.bch`, `.mbx` or `.rp`) decides the language where the text could be either. One of
/// AMPL's `.nl` files is read as by [`read_nl`], without names.
///
/// # Errors
///
/// If the text is not a model, or passes one of the [`limits`].
pub fn read(bytes: &[u8], name: &str) -> Result<Parsed, ReadError> {
    read_with(bytes, name, &Constants::new())
}

/// As [`read`], with some of the model's constants replaced.
///
/// ```
/// use boxwood_format::{Constants, read_with};
///
/// let mut constants = Constants::new();
/// constants.set("n", 3);
/// let text = "Constants n = 100; Variables x[n] in [0, 1]; Constraints x(1) = x(n); end";
/// assert_eq!(read_with(text.as_bytes(), "chain", &constants)?.model().variables().len(), 3);
/// # Ok::<(), boxwood_format::ReadError>(())
/// ```
///
/// # Errors
///
/// As for [`read`], or if a name to replace is no scalar constant of the model.
pub fn read_with(bytes: &[u8], name: &str, constants: &Constants) -> Result<Parsed, ReadError> {
    if nl::is_nl(bytes, name) {
        if !constants.is_empty() {
            let fault = diagnostic::Fault::meaning(
                Default::default(),
                "a .nl file has no constant to replace",
            );
            return Err(fault.into_error("", name));
        }
        return read_nl(bytes, name, Names::default());
    }
    let decoded = encoding::decode(bytes).map_err(|fault| fault.into_error("", name))?;
    let text = &*decoded.text;
    let mut parser = syntax::Parser::new(text, syntax::detect(text, name));
    let (model, constants) =
        build::build(&mut parser, constants).map_err(|fault| fault.into_error(text, name))?;
    if let Some(span) = parser.first_non_ascii.filter(|_| decoded.is_guess) {
        let hint = "if this is not what you wrote, save the file as UTF-8";
        parser.warnings.add(span, "the file is not UTF-8, so it is read as Windows-1252", hint);
    }
    Ok(Parsed { model, warnings: parser.warnings.locate(text, name), constants })
}

impl Constants {
    /// Gives a constant the exact value of a formula, such as `0.1` or `pi/4`.
    ///
    /// # Errors
    ///
    /// If the formula is not one number.
    pub fn set_formula(&mut self, name: &str, formula: &str) -> Result<(), ReadError> {
        let mut parser = syntax::Parser::new(formula, syntax::Dialect::Inline);
        let (dag, root) =
            build::number(&mut parser).map_err(|fault| fault.into_error(formula, name))?;
        self.replace(name, constants::Replacement::Value(dag, root));
        Ok(())
    }
}

/// What the front ends share with this crate. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::constants::can_be_parameters;
    pub use crate::diagnostic::quote;
    pub use crate::nl::{Header, header as nl_header};

    /// The text of a file in any encoding that a model may have, or `None` if it is no text.
    pub fn decode(bytes: &[u8]) -> Option<String> {
        crate::encoding::decode(bytes).ok().map(|decoded| decoded.text.into_owned())
    }
}

/// Writes a model as Minibex text that both [`read`] and Ibex accept.
///
/// Reading it gives the same variables and the same solutions, with two exceptions: a name that
/// Minibex does not allow is adapted, and an irrational bound is rounded outward.
pub fn write_minibex(model: &Model) -> String {
    model.to_string()
}
