//! Finds the name that a user probably meant.

/// The candidate that is nearest to `name`, if any is near enough to be a misspelling.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    const LONGEST_NAME: usize = 100;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let folded = name.to_lowercase();
    let allowed = (name.chars().count() / 3).min(3);
    let rank = |candidate: &str| {
        let near_in_length = candidate != name && candidate.len().abs_diff(name.len()) <= allowed;
        let distance = near_in_length.then(|| strsim::osa_distance(&folded, &candidate.to_lowercase()))?;
        let shared_start = name.bytes().zip(candidate.bytes()).take_while(|(a, b)| a == b).count();
        (distance <= allowed).then(|| (distance, std::cmp::Reverse(shared_start), candidate.to_owned()))
    };
    candidates.into_iter().filter_map(|candidate| rank(candidate.as_ref())).min().map(|(.., best)| best)
}
