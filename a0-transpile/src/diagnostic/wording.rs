//! Pieces of messages.

/// The most characters of a user's text that a message repeats.
const LONGEST_QUOTE: usize = 60;

/// A user's text in backticks, cut short and on one line.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(LONGEST_QUOTE).flat_map(char::escape_debug).collect();
    let cut = if text.chars().nth(LONGEST_QUOTE).is_some() { "…" } else { "" };
    format!("`{shown}{cut}`")
}

/// Names in running text: "`a`, `b` and `c`".
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.into_iter().map(quoted).collect();
    match names.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => "none".to_owned(),
    }
}

/// The candidate that `name` is most likely a slip for. Ties go to the first in alphabetical order.
#[must_use]
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > LONGEST_QUOTE {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let allowed = (name.len() + 1) / 3;
    let distance = |candidate: &str| {
        // `split` for `str.split`.
        if candidate.rsplit_once('.').is_some_and(|(_, last)| last == name) {
            return Some(1);
        }
        (candidate.len().abs_diff(name.len()) <= allowed)
            .then(|| strsim::osa_distance(&name, &candidate.to_ascii_lowercase()))
            .filter(|distance| *distance <= allowed)
    };
    let near = candidates.into_iter().filter_map(|candidate| Some((distance(candidate)?, candidate)));
    near.min().map(|(_, candidate)| candidate)
}
