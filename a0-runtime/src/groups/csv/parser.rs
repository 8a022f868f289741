//! Builds the values of rows.

use super::absent;
use super::header::Header;
use super::scanner::{BadQuote, Cell, Scanner, filled_width, is_blank};
use crate::__private::support::json::{Projection, Reader};
use crate::__private::support::records::{Flaw, Parser, Taker, as_text};
use crate::__private::support::{Buffer, Keys, Pace, Value};
use std::sync::Arc;

/// Rows below the header.
pub struct Body {
    pub header: Arc<Header>,
    /// That of the first.
    pub line: u64,
}

impl Parser for Body {
    fn parse(&self, bytes: &[u8], wanted: &Projection, _: &mut Reader, take: &mut Taker<'_>) {
        let names = self.header.names.as_deref();
        let is_wanted = |name: &str| match wanted {
            Projection::Fields(fields) => fields.iter().any(|(field, _)| *field == name),
            _ => true,
        };
        // A row keeps at least one cell, since only its keys can tell of a column that is absent.
        let is_none_wanted = matches!(wanted, Projection::Fields([_, ..]))
            && !names.unwrap_or_default().iter().any(|name| is_wanted(name));
        let is_kept = |&(place, name): &(usize, &String)| is_wanted(name) || is_none_wanted && place == 0;
        let kept = || names.unwrap_or_default().iter().enumerate().filter(is_kept);
        // Each piece has keys of its own, so that threads share no count.
        let keys = Keys::watched(kept().map(|(_, name)| name.into()).collect(), absent::watch(&self.header));
        let places: Vec<usize> = kept().map(|(place, _)| place).collect();

        let (whole, mut pace) = (as_text(bytes), Pace::default());
        let (mut scanner, mut cells) = (Scanner::new(bytes, self.header.separator, self.line), Vec::new());
        while scanner.at < bytes.len() {
            let (start, line) = (scanner.at, scanner.line);
            if let Err(quote) = scanner.row(&mut cells) {
                if take(Err(quote.flaw(line))) && matches!(quote, BadQuote::BeforeText(_)) {
                    continue;
                }
                return;
            }
            if self.is_skipped(bytes, &cells) {
                if let Err(error) = pace.steps(cells.len()) {
                    take(Err(Flaw::of_budget(error)));
                    return;
                }
                continue;
            }
            let (text, base) = if let Some(whole) = whole {
                (whole, 0)
            } else {
                let row = &bytes[start..scanner.at.min(bytes.len())];
                match str::from_utf8(row) {
                    Ok(text) => (text, start),
                    Err(error) if take(Err(Flaw::not_utf8(line, row, error.valid_up_to()))) => continue,
                    Err(_) => return,
                }
            };
            let value = |cell: &Cell| match cell {
                Cell { has_quotes: true, .. } => cell.content(text, base).into(),
                _ => Value::text_within(text, cell.start - base, cell.end - base),
            };
            let row = match names {
                None => Ok(cells.iter().map(value).collect::<Buffer<Value>>().into()),
                Some(names) if cells.len() <= names.len() || filled_width(bytes, &cells) <= names.len() => {
                    let values =
                        places.iter().map(|&place| cells.get(place).map_or_else(|| "".into(), value));
                    Ok(Value::record(keys.clone(), values.collect()))
                }
                Some(_) => Err(self.header.longer_row(cells.len(), line)),
            };
            if !take(row.map(|row| (row, line))) {
                return;
            }
        }
    }
}

impl Body {
    /// Whether a row holds no record. `""` does, since that is how one empty cell is written.
    #[inline]
    fn is_skipped(&self, bytes: &[u8], cells: &[Cell]) -> bool {
        match cells {
            [only] => {
                (only.is_empty() || self.header.names.is_some() && self.header.width > 1)
                    && is_blank(bytes, cells)
            }
            _ => cells.iter().all(|cell| cell.is_empty()),
        }
    }
}

impl BadQuote {
    /// The flaw of the row that starts on `line`.
    #[cold]
    pub fn flaw(self, line: u64) -> Flaw {
        let flaw = match self {
            Self::Open(own) => {
                Flaw::new(line, format!("has a quote on line {own} that is never closed")).ending_input()
            }
            Self::BeforeText(own) => Flaw::new(line, format!("has text after a closing quote on line {own}")),
        };
        flaw.with_hint("inside a quoted cell, a quote is written twice")
    }
}
