//! Reads a policy so that a slip of the hand cannot widen it.

use crate::host::Capability;
use crate::value::Value;

/// Whether `entry` of a `deny` list takes away the capability of the `allow` entry `allowed`.
pub fn denies(entry: &str, allowed: &str) -> bool {
    let capability = |text: &str| text.split(':').next().unwrap_or_default().trim().to_lowercase();
    let (pattern, name) = (capability(entry), capability(allowed));
    // `time.*` seems to deny `time`.
    fits(&pattern, &name) || pattern.strip_suffix(".*") == Some(&name)
}

/// Each `*` of `pattern` stands for any text.
fn fits(pattern: &str, name: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(mut rest) = name.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    for piece in pieces {
        let Some((_, after)) = rest.split_once(piece) else { return false };
        rest = after;
    }
    rest.ends_with(last)
}

/// The warning for an entry of `deny` that denies nothing.
pub fn idle_denial(entry: &str) -> Option<String> {
    let is_idle = !Capability::ALL.iter().any(|capability| denies(entry, capability.as_str()));
    is_idle.then(|| {
        format!(
            "{entry:?} in `deny` denies nothing; the nearest capability is `{}`",
            Capability::nearest(entry)
        )
    })
}

/// The fields of `text`, which is a valid JSON record. A record that is read whole keeps only the last of a key.
pub fn fields_with_repeats(text: &str) -> Vec<(String, Value)> {
    let (mut fields, mut depth, mut start) = (Vec::new(), 0, 0);
    let (mut is_quoted, mut is_escaped) = (false, false);
    for (place, byte) in text.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'{' if depth == 0 => (depth, start) = (1, place + 1),
            b',' | b'}' if depth == 1 => {
                let alone: Value = format!("{{{}}}", &text[start..place]).parse().unwrap_or_default();
                let field = alone.as_record().and_then(|record| record.iter().next());
                fields.extend(field.map(|(key, value)| (key.to_owned(), value.clone())));
                start = place + 1;
            }
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth -= 1,
            _ => {}
        }
    }
    fields
}

/// The one of `known` that takes the fewest edits to become `name`.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> &'a str {
    let name: Vec<u8> = name.trim().to_ascii_lowercase().bytes().take(64).collect();
    let distance = |candidate: &&str| {
        let mut row: Vec<usize> = (0..=name.len()).collect();
        for (index, letter) in
            candidate.bytes().map(|letter| letter.to_ascii_lowercase()).take(64).enumerate()
        {
            let mut diagonal = std::mem::replace(&mut row[0], index + 1);
            for (column, other) in name.iter().enumerate() {
                let best =
                    (diagonal + usize::from(letter != *other)).min(row[column] + 1).min(row[column + 1] + 1);
                diagonal = std::mem::replace(&mut row[column + 1], best);
            }
        }
        // `shell` is nearer to `sh.exec` than to `time`.
        let shared_start = candidate
            .bytes()
            .zip(&name)
            .take_while(|(letter, other)| letter.eq_ignore_ascii_case(other))
            .count();
        row[name.len()] + 2 * (name.len() - shared_start)
    };
    known.into_iter().min_by_key(distance).unwrap_or_default()
}
