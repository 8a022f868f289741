//! Mappings, with keys of any kind and the merge key `<<`.

use crate::__private::stdlib::to_string;
use crate::__private::support::{Error, Pace, RecordBuilder, Result, Value, limits};

/// What the next value is.
enum Next {
    Key,
    ValueOf(Value),
    Merged,
}

pub struct Mapping {
    fields: RecordBuilder,
    /// For each field, whether the mapping itself has its key, and not only one that is merged in.
    is_own: Vec<bool>,
    has_merged: bool,
    next: Next,
}

impl Mapping {
    pub fn new() -> Self {
        Self {
            fields: RecordBuilder::sharing_keys(4),
            is_own: Vec::new(),
            has_merged: false,
            next: Next::Key,
        }
    }

    pub fn expects_key(&self) -> bool {
        matches!(self.next, Next::Key)
    }

    /// Takes keys and values in turn.
    pub fn take(&mut self, value: Value, is_merge_key: bool, mistake: &dyn Fn(&str) -> Error) -> Result<()> {
        match std::mem::replace(&mut self.next, Next::Key) {
            Next::Key if is_merge_key && self.has_merged => {
                return Err(mistake(
                    "expected only one `<<` in a mapping; it takes a list, as in `<<: [*a, *b]`",
                ));
            }
            Next::Key if is_merge_key => (self.next, self.has_merged) = (Next::Merged, true),
            Next::Key => {
                let key = to_string(&value, &Value::default())?;
                match self.fields.slot(&key) {
                    Some(slot) if self.is_own[slot] => {
                        return Err(mistake("expected a key that the mapping does not have yet"));
                    }
                    Some(slot) => self.is_own[slot] = true,
                    None => self.is_own.push(true),
                }
                limits::check_items(self.is_own.len())?;
                self.next = Next::ValueOf(key);
            }
            Next::ValueOf(key) => self.fields.insert(&key, value),
            Next::Merged => {
                let mut pace = Pace::default();
                for source in value.as_list().unwrap_or(std::slice::from_ref(&value)) {
                    let source =
                        source.as_record().ok_or_else(|| mistake("expected only mappings after `<<`"))?;
                    for (key, value) in source.iter() {
                        pace.step()?;
                        let key = Value::from(key);
                        if self.fields.slot(&key).is_none() {
                            self.fields.insert(&key, value.clone());
                            self.is_own.push(false);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Value {
        self.fields.into()
    }
}
