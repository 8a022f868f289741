//! The canonical layout, as an edit.

use crate::format::format_source;
use crate::lsp::file::File;
use crate::lsp::protocol::TextEdit;

/// One edit from the first line that differs to the last, so that the editor's marks outside them stay.
/// A file with bad syntax is left as it is.
pub fn edits(file: &File) -> Option<Vec<TextEdit>> {
    let formatted = format_source(file.source()).ok()?.replace('\n', file.line_end());
    let [old, new] = [&file.text, &formatted].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let before = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let after = old[before..]
        .iter()
        .rev()
        .zip(new[before..].iter().rev())
        .take_while(|(old, new)| old == new)
        .count();
    let length = |lines: &[&str]| lines.iter().map(|line| line.len()).sum::<usize>();
    let stretch = length(&old[..before])..length(&old[..old.len() - after]);
    Some(
        (old != new)
            .then(|| file.edit(stretch, new[before..new.len() - after].concat()))
            .into_iter()
            .collect(),
    )
}
