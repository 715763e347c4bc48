//! AMPL's `.nl` files, as Gay describes them in "Writing .nl Files" (2005).

mod expression;
mod finish;
mod header;
mod names;
mod operators;
mod segments;
mod stream;

use boxwood_expr::{Model, NodeId, VarId};

pub use self::header::Header;
pub use self::names::Names;
use self::names::variable_names;
use self::stream::{Form, Stream};
use crate::build::Steps;
use crate::diagnostic::{Fault, Result, Span, Warnings, quote};
use crate::{Parsed, ReadError, encoding};

struct Reader<'a> {
    stream: Stream<'a>,
    header: &'a Header,
    model: Model,
    /// The variables, and then the named subexpressions that have been read.
    variables: Vec<Option<NodeId>>,
    /// The constraint or objective that is being read.
    row: Option<usize>,
    /// Each power with no number as its exponent, and the fault that it is if its base is negative.
    real_powers: Vec<(NodeId, NodeId, Box<Fault>)>,
    steps: Steps,
}

/// Whether the bytes start as a `.nl` file does, or the name says that they are one.
pub(crate) fn is_nl(bytes: &[u8], name: &str) -> bool {
    let are_counts = |line: &[u8]| {
        let mut counts = line.iter().take_while(|&&byte| byte != b'#');
        counts.clone().any(u8::is_ascii_digit)
            && counts.all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
    };
    let mut lines = bytes.split(|&byte| byte == b'\n').skip(1);
    matches!(bytes, [b'g' | b'b', b'0'..=b'9', ..])
        && (0..2).all(|_| lines.next().is_some_and(are_counts))
        || name.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("nl"))
}

/// The part of a file that is text: all of it, or the header of a binary one.
fn text_part(bytes: &[u8]) -> &[u8] {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').take(header::LINES);
    if bytes.starts_with(b"b") { &bytes[..lines.map(<[u8]>::len).sum()] } else { bytes }
}

/// The header of a `.nl` file, if it has one.
pub fn header(bytes: &[u8]) -> Option<Header> {
    Header::read(&mut Stream::text(&encoding::decode(text_part(bytes)).ok()?.text)).ok()
}

/// Reads one of AMPL's `.nl` files, text or binary, with its names. Messages call it `name`.
///
/// # Errors
///
/// If the file is damaged, has an operator or a kind of constraint that Boxwood lacks, or passes one
/// of the [`limits`](crate::limits).
pub fn read_nl(
    bytes: &[u8],
    name: &str,
    names: Names<'_>,
) -> std::result::Result<Parsed, ReadError> {
    let decoded = encoding::check_size(bytes).and_then(|()| encoding::decode(text_part(bytes)));
    let text = &*decoded.map_err(|fault| fault.into_error("", name))?.text;
    let mut warnings = Warnings::default();
    let model = read_model(bytes, text, names, &mut warnings)
        .map_err(|fault| fault.into_error(text, name))?;
    Ok(Parsed { model, warnings: warnings.locate(text, name), constants: Vec::new() })
}

fn read_model(
    bytes: &[u8],
    text: &str,
    names: Names<'_>,
    warnings: &mut Warnings,
) -> Result<Model> {
    let mut stream = Stream::text(text);
    let header = &Header::read(&mut stream)?;
    if header.variables == 0 {
        return Err(Fault::meaning(Span::default(), "the model has no variable"));
    } else if header.objectives > 1 {
        warnings.add(
            Span::new(0, 1),
            "only the first objective is used",
            "drop the others, or combine them",
        );
    }
    if header.form != Form::Text {
        stream.switch(header.form, bytes, text_part(bytes).len());
    }
    let mut model = Model::new();
    let variables =
        (0..header.variables).map(|index| Some(model.dag_mut().variable(VarId::from_index(index))));
    let variables = variables.chain(vec![None; header.definitions]).collect();
    let mut reader = Reader {
        stream,
        header,
        model,
        variables,
        row: None,
        real_powers: Vec::new(),
        steps: Steps::default(),
    };
    let segments =
        reader.segments().map_err(|fault| match reader.row.and_then(|row| names.of_row(row)) {
            Some(row) => fault.within(&quote(&row)),
            None => fault,
        })?;
    reader.finish(segments, variable_names(names, header.variables, warnings))
}
