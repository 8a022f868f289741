//! JSON Patch, as RFC 6902 defines it.

use super::field_entry;
use super::paths::children;
use crate::context::pace::Pace;
use crate::error::{Error, Result};
use crate::stdlib::arguments::{list, weight};
use crate::stdlib::mistakes::quoted;
use crate::value::Value;
use std::{fmt, mem};

/// `patch`.
pub fn patch(mut document: Value, operations: &Value) -> Result<Value> {
    let mut pace = Pace::default();
    for (index, fields) in list("patch", "ops", operations)?.iter().enumerate() {
        Operation { index, fields, pace: &mut pace }.apply(&mut document)?;
    }
    Ok(document)
}

struct Operation<'a> {
    index: usize,
    fields: &'a Value,
    pace: &'a mut Pace,
}

impl<'a> Operation<'a> {
    fn apply(&mut self, document: &mut Value) -> Result<()> {
        if self.fields.as_record().is_none() {
            return Err(
                self.error(format_args!("it must be a record, but is {}", self.fields.kind().described()))
            );
        }
        let (name, path, value) = (self.text("op")?, self.pointer("path")?, &self.fields["value"]);
        // Any one operation may copy a large list that is shared.
        self.pace.steps(8).and_then(|()| crate::context::memory::check())?;
        match name {
            "add" => self.add(document, path, value.clone()),
            "remove" => self.remove(document, path).map(drop),
            "replace" => self.reach(document, path).map(|target| *target = value.clone()),
            "copy" => {
                let copied = self.read(document, self.pointer("from")?)?.clone();
                self.add(document, path, copied)
            }
            "move" => {
                let from = self.pointer("from")?;
                if path.strip_prefix(from).is_some_and(|rest| rest.starts_with('/')) {
                    return Err(self.error(format_args!("{} cannot move into itself", quoted(from))));
                }
                let moved = self.remove(document, from)?;
                self.add(document, path, moved)
            }
            "test" if self.read(document, path)?.equals(value) => Ok(self.pace.steps(weight(value))?),
            "test" => {
                // A comparison that ran out of time also says "unequal".
                crate::context::pace::check_deadline()?;
                Err(self
                    .error(format_args!("the value at {} is not the one that `test` expects", quoted(path))))
            }
            _ => Err(self.error(format_args!(
                "`op` must be add, remove, replace, move, copy or test, but is {}",
                quoted(name)
            ))),
        }
    }

    #[cold]
    fn error(&self, problem: fmt::Arguments<'_>) -> Error {
        Error::function("patch", format_args!("cannot apply `ops[{}]`: {problem}", self.index))
    }

    fn text(&self, field: &str) -> Result<&'a str> {
        let value = &self.fields[field];
        value.as_str().ok_or_else(|| {
            self.error(format_args!("`{field}` must be a string, but is {}", value.kind().described()))
        })
    }

    fn pointer(&self, field: &str) -> Result<&'a str> {
        let pointer = self.text(field)?;
        if pointer.is_empty() || pointer.starts_with('/') {
            return Ok(pointer);
        }
        Err(self.error(format_args!(
            "`{field}` must be empty or start with `/`, as \"/users/0\" does, but is {}",
            quoted(pointer)
        )))
    }

    /// The place of an existing child. `token` is a part of `pointer`.
    fn slot(&self, level: &Value, token: &str, pointer: &str) -> Result<usize> {
        let slot = match level.as_record() {
            Some(record) => record.table().slot(&key(token)),
            None => index(token).filter(|&index| index < children(level).len()),
        };
        slot.ok_or_else(|| {
            let (kind, token, pointer) = (level.kind().described(), quoted(token), quoted(pointer));
            self.error(format_args!("nothing is at {pointer}, which asks {kind} for {token}"))
        })
    }

    /// Counts the step from `level` to its child `token`. Each operation may have to copy the level anew.
    fn count(&mut self, level: &Value, token: &str) -> Result<()> {
        let size = level.as_list().map_or_else(|| level.count_fields().unwrap_or(0), <[Value]>::len);
        self.pace.steps(1 + token.len() / 64 + size / 8)?;
        Ok(())
    }

    fn read<'d>(&mut self, document: &'d Value, pointer: &str) -> Result<&'d Value> {
        pointer.split('/').skip(1).try_fold(document, |level, token| {
            self.count(level, token)?;
            Ok(&children(level)[self.slot(level, token, pointer)?])
        })
    }

    /// The value at `pointer` to change, after copying the shared levels above it.
    fn reach<'d>(&mut self, document: &'d mut Value, pointer: &str) -> Result<&'d mut Value> {
        pointer.split('/').skip(1).try_fold(document, |level, token| {
            self.count(level, token)?;
            let slot = self.slot(level, token, pointer)?;
            let children = if level.as_list().is_some() {
                level.items_mut().unwrap_or_default()
            } else {
                level.values_mut()
            };
            Ok(&mut children[slot])
        })
    }

    fn add(&mut self, document: &mut Value, pointer: &str, value: Value) -> Result<()> {
        let Some((above, token)) = pointer.rsplit_once('/') else {
            *document = value;
            return Ok(());
        };
        let parent = self.reach(document, above)?;
        self.count(parent, token)?;
        if parent.count_fields().is_some() {
            *field_entry(parent, &key(token))? = value;
            return Ok(());
        }
        let Some(length) = parent.as_list().map(<[Value]>::len) else {
            return Err(self.error(format_args!(
                "nothing can be added to {}, at {}",
                parent.kind().described(),
                quoted(above)
            )));
        };
        let place = if token == "-" { Some(length) } else { index(token).filter(|&index| index <= length) };
        let place = place.ok_or_else(|| {
            self.error(format_args!("{} must end with `-` or an index from 0 to {length}", quoted(pointer)))
        })?;
        *parent = mem::take(parent).appended(value)?;
        if place < length {
            parent.items_mut().unwrap_or_default()[place..].rotate_right(1);
        }
        Ok(())
    }

    fn remove(&mut self, document: &mut Value, pointer: &str) -> Result<Value> {
        let Some((above, token)) = pointer.rsplit_once('/') else { return Ok(mem::take(document)) };
        let parent = self.reach(document, above)?;
        self.count(parent, token)?;
        if let Some(removed) = parent.remove(&key(token)) {
            return Ok(removed);
        }
        let slot = self.slot(parent, token, pointer)?;
        let mut items = mem::take(parent).into_items();
        items[slot..].rotate_left(1);
        let removed = items.pop().unwrap_or_default();
        *parent = items.into();
        Ok(removed)
    }
}

fn key(token: &str) -> Value {
    if token.contains('~') { token.replace("~1", "/").replace("~0", "~").into() } else { token.into() }
}

/// An index has no sign and no leading zero.
fn index(token: &str) -> Option<usize> {
    token.parse().ok().filter(|_| token == "0" || !token.starts_with(['0', '+']))
}
