//! Functions that reach every level of a value.

use super::field_entry;
use crate::context::pace::Pace;
use crate::error::{Code, Error, Result};
use crate::limits;
use crate::stdlib::arguments::{record, weight};
use crate::value::{ListBuilder, Record, Value};

/// Keeps a descent within the limits. Parts may be shared, so a small value can hold very many.
struct Descent {
    function: &'static str,
    met: usize,
    pace: Pace,
}

impl Descent {
    #[inline]
    fn new(function: &'static str) -> Self {
        Self { function, met: 1, pace: Pace::default() }
    }

    /// Enters a list or record of `children`, which lies inside `depth` others.
    #[inline]
    fn enter(&mut self, children: usize, depth: usize) -> Result<()> {
        if depth >= limits::NESTING {
            return Err(too_deep(self.function));
        }
        self.met += children;
        limits::check_count(self.met).and_then(|()| crate::context::memory::check())?;
        Ok(self.pace.steps(children)?)
    }
}

/// `E_LIMIT` for a value that is nested too deeply for `function`.
#[cold]
#[must_use]
pub fn too_deep(function: &str) -> Error {
    Error::new(Code::Limit, format!("`{function}` goes at most {} levels deep", limits::NESTING))
}

/// `merge_deep`.
#[inline]
pub fn merge_deep(mut first: Value, second: &Value) -> Result<Value> {
    let (base, added) = (record("merge_deep", "a", &first)?, record("merge_deep", "b", second)?);
    // A trial meets the limits before anything is allocated.
    try_merging(base, added, 0, &mut Descent::new("merge_deep"))?;
    merge_into(&mut first, added, &mut Pace::default())?;
    Ok(first)
}

#[inline]
fn try_merging(base: Record<'_>, added: Record<'_>, depth: usize, descent: &mut Descent) -> Result<()> {
    descent.enter(added.len(), depth)?;
    for (key, value) in added.table().names().iter().zip(added.value_slice()) {
        let Some(added) = value.as_record() else { continue };
        descent.pace.steps(weight(key))?;
        if let Some(base) = base.lookup(key).and_then(Value::as_record) {
            try_merging(base, added, depth + 1, descent)?;
        }
    }
    Ok(())
}

#[inline]
fn merge_into(base: &mut Value, added: Record<'_>, pace: &mut Pace) -> Result<()> {
    // The first change copies `base` if it is shared, and many places may share one.
    pace.steps(base.count_fields().unwrap_or(0))?;
    for (key, value) in added.table().names().iter().zip(added.value_slice()) {
        pace.steps(weight(key))?;
        let field = field_entry(base, key)?;
        match value.as_record() {
            Some(inner) if field.as_record().is_some() => merge_into(field, inner, pace)?,
            _ => *field = value.clone(),
        }
    }
    Ok(())
}

/// `descendants`.
#[inline]
pub fn descendants(value: &Value) -> Result<Value> {
    // Counting first meets the limits before anything is allocated.
    let mut counting = Descent::new("descendants");
    visit(value, 0, &mut counting, &mut |_| ())?;
    crate::context::memory::reserve_for::<Value>(counting.met)?;
    let mut all = ListBuilder::with_capacity(counting.met);
    visit(value, 0, &mut Descent::new("descendants"), &mut |value| all.push(value.clone()))?;
    Ok(all.into())
}

fn visit(value: &Value, depth: usize, descent: &mut Descent, meet: &mut impl FnMut(&Value)) -> Result<()> {
    meet(value);
    let Some(children) = value.as_list().or_else(|| Some(value.as_record()?.value_slice())) else {
        return Ok(());
    };
    descent.enter(children.len(), depth)?;
    children.iter().try_for_each(|child| visit(child, depth + 1, descent, meet))
}
