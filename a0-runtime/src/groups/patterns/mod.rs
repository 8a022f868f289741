//! The syntax of regular expressions, without the engine. The compiler checks literals with it.

mod paced;

use crate::__private::notation::Mistake;
use crate::__private::support::pace;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

const LONGEST: usize = 1 << 17;
/// The most parts in a pattern with its repetitions written out. It bounds the automaton's memory.
const PARTS: usize = 500_000;
/// The most costly classes, which take kilobytes and milliseconds before anything is counted.
const CLASSES: usize = 1000;

/// A valid pattern.
#[derive(Debug)]
pub struct Syntax {
    /// What the engine is built from.
    pub tree: Hir,
    /// The groups, from 1 on.
    pub groups: Vec<Group>,
    /// The size that the limit applies to.
    pub parts: usize,
}

impl Syntax {
    /// About the most states that a search visits for one byte. It is in few of a class's states at once.
    #[must_use]
    pub fn steps_per_byte(&self) -> usize {
        survey(&self.tree, false, 32, &mut Vec::new()).saturating_mul(1 + self.groups.len() / 16)
    }

    /// Whether every match ends where the text does, though it need not start where the text does.
    #[must_use]
    pub fn is_anchored_only_at_end(&self) -> bool {
        let properties = self.tree.properties();
        properties.look_set_suffix().contains(Look::End)
            && !properties.look_set_prefix().contains(Look::Start)
    }

    /// Whether an empty match may lie inside a character far ahead, as that of `(?-u:\B)` may.
    #[must_use]
    pub fn may_split_a_character(&self) -> bool {
        let properties = self.tree.properties();
        properties.minimum_len().unwrap_or(0) == 0 && properties.look_set().contains_word_ascii()
    }
}

/// A capturing group.
#[derive(Clone, Debug)]
pub struct Group {
    /// Its name, or else its number.
    pub key: String,
    /// Whether a match may leave it out.
    pub is_optional: bool,
}

impl AsRef<str> for Group {
    fn as_ref(&self) -> &str {
        &self.key
    }
}

/// Reads a pattern.
///
/// # Errors
/// Its first mistake, or a limit that it passes. It also gives up once the run on this thread is out of time.
pub fn read(text: &str) -> Result<Syntax, Mistake> {
    let beyond = |limit: String| Mistake { at: None, problem: format!("a pattern may hold at most {limit}") };
    if text.len() > LONGEST {
        return Err(beyond(format!("{} KiB", LONGEST >> 10)));
    }
    if costly_classes(text) > CLASSES {
        return Err(beyond(format!("{CLASSES} classes that are Unicode's or ignore case")));
    }
    let tree = if pace::has_deadline() {
        paced::parse(text)?
    } else {
        regex_syntax::parse(text).map_err(|error| mistake(&error))?
    };
    let mut groups = Vec::new();
    // A search may keep the place of every group for every part.
    let parts = survey(&tree, false, 1, &mut groups).saturating_mul(1 + groups.len() / 16);
    if parts > PARTS {
        return Err(beyond(format!(
            "{PARTS} parts with its repetitions written out, and fewer with many groups"
        )));
    }
    Ok(Syntax { tree, groups, parts })
}

/// At least as many as the pattern has. To ignore case, the parser goes through each character of a class.
fn costly_classes(text: &str) -> usize {
    let unicode = text.split('\\').skip(1).filter(|escape| escape.starts_with(['w', 'W', 'p', 'P'])).count();
    let ignores_case =
        |flags: &str| flags.bytes().take_while(u8::is_ascii_alphabetic).any(|flag| flag == b'i');
    unicode + if text.split("(?").skip(1).any(ignores_case) { text.matches('[').count() } else { 0 }
}

fn mistake(error: &regex_syntax::Error) -> Mistake {
    match error {
        regex_syntax::Error::Parse(error) => Mistake::at(error.span().start.offset, error.kind().to_string()),
        regex_syntax::Error::Translate(error) => {
            Mistake::at(error.span().start.offset, error.kind().to_string())
        }
        other => Mistake::at(0, other.to_string()),
    }
}

/// Notes the groups of `tree`, and counts its parts. The parser has bounded its depth.
fn survey(tree: &Hir, is_optional: bool, ranges_per_part: usize, groups: &mut Vec<Group>) -> usize {
    let mut all = |trees: &[Hir], is_optional| {
        trees
            .iter()
            .map(|tree| survey(tree, is_optional, ranges_per_part, groups))
            .fold(1, usize::saturating_add)
    };
    match tree.kind() {
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => 1,
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => {
            // A range beyond ASCII takes several sequences of bytes.
            (class.ranges().len() + if class.is_ascii() { 0 } else { 8 }).div_ceil(ranges_per_part)
        }
        HirKind::Concat(trees) => all(trees, is_optional),
        HirKind::Alternation(trees) => all(trees, true),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1) as usize;
            let each = survey(&repetition.sub, is_optional || repetition.min == 0, ranges_per_part, groups);
            // Each sign of `a++++` adds a state, and nothing else would count them.
            let is_stacked = copies == 1 && matches!(repetition.sub.kind(), HirKind::Repetition(_));
            each.saturating_mul(copies).saturating_add(is_stacked.into())
        }
        HirKind::Capture(capture) => {
            // The tree lacks a group that is repeated zero times.
            while groups.len() + 1 < capture.index as usize {
                groups.push(Group { key: (groups.len() + 1).to_string(), is_optional: true });
            }
            let key = capture.name.as_deref().map_or_else(|| capture.index.to_string(), str::to_owned);
            groups.push(Group { key, is_optional });
            survey(&capture.sub, is_optional, ranges_per_part, groups).saturating_add(2)
        }
    }
}
