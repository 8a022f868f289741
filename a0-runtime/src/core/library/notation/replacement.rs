//! What `regex.replace` puts in place of a match.

use super::Mistake;
use crate::context::pace::Pace;

/// A piece of a replacement.
#[derive(Clone, Debug)]
pub enum Insert {
    /// Text that stays as it is.
    Text(String),
    /// What a group matched.
    Group {
        /// Its name or its number.
        name: String,
        /// The byte of its `$`.
        at: usize,
    },
}

impl Insert {
    /// The number of the group to insert, if any. `groups` has the key of each from 1 on.
    #[inline]
    pub fn group(&self, groups: &[impl AsRef<str>]) -> Result<Option<usize>, Mistake> {
        let Self::Group { name, at } = self else { return Ok(None) };
        let number = match name.parse() {
            Ok(number) => Some(number).filter(|&number| number <= groups.len()),
            Err(_) => groups.iter().position(|key| key.as_ref() == name).map(|index| index + 1),
        };
        number.map(Some).ok_or_else(|| Mistake::at(*at, "expected a group that the pattern has"))
    }
}

/// The pieces of a replacement. It gives up with a mistake once the run's time is up.
#[inline]
pub fn replacement(text: &str) -> Result<Vec<Insert>, Mistake> {
    let (mut pieces, mut rest, mut pace) = (Vec::new(), text, Pace::default());
    while let Some((before, after)) = rest.split_once('$') {
        if !pace.has_time_for(8) {
            return Err(Mistake::out_of_time());
        }
        let at = text.len() - after.len() - 1;
        pieces.extend((!before.is_empty()).then(|| Insert::Text(before.into())));
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let braced = after.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let piece;
        (piece, rest) = match (after.strip_prefix('$'), braced) {
            (Some(rest), _) => (Insert::Text("$".into()), rest),
            (_, Some((name, rest))) => (Insert::Group { name: name.into(), at }, rest),
            _ if digits > 0 => (Insert::Group { name: after[..digits].into(), at }, &after[digits..]),
            _ => return Err(Mistake::at(at, "expected `$1`, `${name}`, or `$$` for a dollar sign")),
        };
        pieces.push(piece);
    }
    pieces.extend((!rest.is_empty()).then(|| Insert::Text(rest.into())));
    Ok(pieces)
}
