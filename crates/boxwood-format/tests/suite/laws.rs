//! What holds for every input. The fuzz targets share this file.

use boxwood_format::{ErrorKind, read, write_minibex};

/// Writing and reading again is skipped for larger graphs, to keep the rate of trials up.
const MOST_NODES: usize = 5_000;

/// Reads anything, and returns whether it was a model. Messages are safe to print, and a model
/// can be written and read again.
pub fn check_reading(bytes: &[u8], name: &str) -> bool {
    let assert_printable = |message: String| {
        assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
        assert!(message.len() < 2_000, "{message}");
    };
    let parsed = match read(bytes, name) {
        Ok(parsed) => parsed,
        Err(error) => {
            assert_printable(error.to_string());
            return false;
        }
    };
    parsed.warnings().iter().for_each(|warning| assert_printable(warning.to_string()));
    let model = parsed.model();
    assert!(model.domain().iter().all(|range| !range.is_empty()));
    if model.dag().len() <= MOST_NODES {
        let written = write_minibex(model);
        match read(written.as_bytes(), "written.bch") {
            Ok(again) => assert_eq!(again.model().variables().len(), model.variables().len()),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}\n{written}"),
        }
    }
    true
}
