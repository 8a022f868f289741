//! Picks the source lines of a span, and cuts them to fit a terminal.

use super::visible;
use crate::error::Site;
use unicode_width::UnicodeWidthStr;

/// The most characters that are shown of one line.
const WINDOW: usize = 120;
/// How many of them come before the mark, when a line is cut.
const LEAD: usize = 40;

/// A source line, with the terminal columns to skip and then to mark under it.
pub struct Row {
    pub number: usize,
    pub text: String,
    pub indent: usize,
    pub marked: usize,
}

/// All the lines of a short span; the first two and the last of a long one.
pub fn rows(source: &str, site: Site) -> Vec<Row> {
    let [first, start, last, end] = site.map(|number| number as usize);
    if source.is_empty() {
        return Vec::new();
    }
    // A span that ends at the start of a line holds nothing of that line.
    let (last, end) = if last > first && end <= 1 { (last - 1, usize::MAX) } else { (last.max(first), end) };
    let shown = |number: usize| number >= first && (last - first < 4 || number - first < 2 || number == last);
    let row = |(line, number): (&str, usize)| {
        let blanks = line.chars().take_while(|character| matches!(character, ' ' | '\t')).count();
        let from = if number == first { start.saturating_sub(1) } else { blanks };
        let to = if number == last { end.saturating_sub(1) } else { usize::MAX };
        let mut row = cut(line, number, from, to.max(from));
        row.marked = row.marked.max(usize::from(number == first));
        row
    };
    lines(source).zip(1..=last).filter(|&(_, number)| shown(number)).map(row).collect()
}

/// Unlike `str::lines`, it gives the empty line after a last line end, where an error can be.
fn lines(source: &str) -> impl Iterator<Item = &str> {
    source.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// The row that marks the characters `from..to` of `line`.
fn cut(line: &str, number: usize, from: usize, to: usize) -> Row {
    let length = line.chars().count();
    let from = from.min(length);
    let skipped = from.saturating_sub(LEAD).min(length.saturating_sub(WINDOW));
    let mut parts = [String::from(if skipped > 0 { "..." } else { "" }), String::new(), String::new()];
    for (index, character) in line.chars().enumerate().skip(skipped).take(WINDOW) {
        let part = &mut parts[usize::from(index >= from) + usize::from(index >= to)];
        if character == '\t' {
            part.push_str("    ");
        } else {
            part.push(visible(character));
        }
    }
    let text = parts.concat() + if skipped + WINDOW < length { "..." } else { "" };
    Row { number, text, indent: parts[0].width(), marked: parts[1].width() }
}
