//! Finds the name that a misspelt one was meant to be.

/// Comparing two names is quadratic in their length, so longer ones get no suggestion.
const LONGEST_NAME: usize = 40;

/// How many candidates are tried. More would make errors in huge models slow to report.
const MOST_CANDIDATES: usize = 5_000;

/// The candidate nearest to `name`, if about one letter in three, or only the case, tells them
/// apart.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    let folded = name.to_lowercase();
    let length = name.chars().count();
    let tolerance = if length < 3 { 0 } else { length / 3 };
    candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|&candidate| candidate != name && candidate.len() <= LONGEST_NAME)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
