//! The warning for a column that a program reads and the header lacks.

use super::header::Header;
use crate::__private::support::{OnMiss, Warning, Warnings, nearest, quoted};
use std::sync::{Arc, Mutex, PoisonError};

/// What hears of such reads of the rows below `header`, if anyone listens to warnings.
pub fn watch(header: &Arc<Header>) -> Option<Arc<OnMiss>> {
    let (warnings, header, heard) =
        (Warnings::current()?, Arc::clone(header), Mutex::new(Vec::<String>::new()));
    Some(Arc::new(move |name: &str| {
        // The program may read the column in every row.
        let mut heard = heard.lock().unwrap_or_else(PoisonError::into_inner);
        if heard.len() < Warning::MOST && heard.iter().all(|known| known != name) {
            heard.push(name.into());
            let names = header.names.as_deref().unwrap_or_default();
            if names.iter().all(|known| known != name) {
                warnings.add(warning(&header, names, name));
            }
        }
    }))
}

fn warning(header: &Header, names: &[String], name: &str) -> Warning {
    let (column, near) = (quoted(name), quoted(nearest(name, names.iter().map(String::as_str))));
    let message =
        format!("the header of the CSV has no column {column}, so it reads as null; the nearest is {near}");
    // A text that `parse.csv` reads has no name, and the warning then stands at the start of the program.
    let line = header.file.as_ref().map_or(1, |_| header.line.try_into().unwrap_or(u32::MAX));
    Warning {
        subject: Some(name.into()),
        file: header.file.clone(),
        ..Warning::new("W_NO_COLUMN", [line, 1, line, 1], message)
    }
}
