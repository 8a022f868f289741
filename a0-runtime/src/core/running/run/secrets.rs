//! Keeps secrets out of traces, evidence, recordings, logs and errors.

use crate::context::pace::Pace;
use crate::error::{Error, Result};
use crate::limits;
use crate::value::{Buffer, TextBuilder, Value};
use std::cmp::Reverse;

/// A shorter text would be found where it is no secret.
const SHORTEST: usize = 8;
/// What stands for a credential, and for what there was no time, memory or stack to search.
const MASK: Value = Value::static_text("[masked]");

/// What `env.get` has returned in a run, each with the text that stands for it.
#[derive(Default)]
pub struct Secrets(Vec<(String, String)>);

impl Secrets {
    pub const NONE: &'static Self = &Self(Vec::new());

    #[inline]
    fn is_empty(&self) -> bool {
        crate::IS_MODULE || self.0.is_empty()
    }

    pub fn learn(&mut self, name: &str, secret: &str) {
        if secret.chars().count() >= SHORTEST && self.0.iter().all(|(known, _)| known != secret) {
            let marker = format!("[env:{name}]");
            // A marker stands for itself, so that hiding twice changes nothing.
            self.0.extend([(secret.to_owned(), marker.clone()), (marker.clone(), marker)]);
        }
    }

    pub fn hide(&self, value: &Value) -> Value {
        if self.is_empty() {
            return value.clone();
        }
        self.changed(value, limits::NESTING, &mut Pace::default())
            .unwrap_or(Some(MASK))
            .unwrap_or_else(|| value.clone())
    }

    #[inline]
    pub fn hide_in_place(&self, value: &mut Value) {
        if !self.is_empty() {
            *value = self.hide(value);
        }
    }

    pub fn hide_in_error(&self, error: Error) -> Error {
        if self.is_empty() { error } else { error.edited(&|value| self.hide(value)) }
    }

    /// `value` without its secrets, if it has any.
    fn changed(&self, value: &Value, depth: usize, pace: &mut Pace) -> Result<Option<Value>> {
        pace.step()?;
        if let Some(text) = value.as_str() {
            return self.changed_text(text, pace);
        }
        let Some(depth) = depth.checked_sub(1) else { return Ok(Some(MASK)) };
        let (mut parts, mut is_changed) = (Buffer::new(), false);
        let mut keep = |part: &Value| {
            let changed = self.changed(part, depth, pace)?;
            is_changed |= changed.is_some();
            parts.push(changed.unwrap_or_else(|| part.clone()));
            Ok::<_, Error>(())
        };
        let Some(record) = value.as_record() else {
            value.as_list().unwrap_or_default().iter().try_for_each(keep)?;
            return Ok(is_changed.then(|| parts.iter().cloned().collect()));
        };
        record.iter().try_for_each(|(key, field)| keep(&key.into()).and_then(|()| keep(field)))?;
        let fields = parts.chunks(2).map(|pair| (pair[0].as_str().unwrap_or_default(), pair[1].clone()));
        Ok(is_changed.then(|| fields.collect()))
    }

    fn changed_text(&self, text: &str, pace: &mut Pace) -> Result<Option<Value>> {
        pace.steps(text.len() / 64)?;
        let find = |secret: &str, from: usize| text[from..].find(secret).map(|place| from + place);
        let mut places: Vec<Option<usize>> = self.0.iter().map(|(secret, _)| find(secret, 0)).collect();
        let (mut hidden, mut done) = (TextBuilder::new(), 0);
        // The first, and of those that start together the longest.
        while let Some((start, _, index)) = (places.iter().zip(&self.0).enumerate())
            .filter_map(|(index, (place, (secret, _)))| Some(((*place)?, Reverse(secret.len()), index)))
            .min()
        {
            let (secret, marker) = &self.0[index];
            if start + secret.len() > done {
                hidden.push(&text[done..start.max(done)]);
                hidden.push(marker);
                done = start + secret.len();
            }
            places[index] = find(secret, start + secret.len());
            pace.steps(marker.len())?;
        }
        if done == 0 {
            return Ok(None);
        }
        hidden.push(&text[done..]);
        hidden.finish().map(Some)
    }
}

/// The arguments or the result of a call, with a mask for each header that holds a credential.
pub fn without_credentials(value: &Value) -> Value {
    let is_credential = |name: &str| {
        ["authorization", "proxy-authorization", "cookie"]
            .iter()
            .any(|known| name.eq_ignore_ascii_case(known))
    };
    let (Some(fields), Some(headers)) = (value.as_record(), value["headers"].as_record()) else {
        return value.clone();
    };
    let headers: Value = headers
        .iter()
        .map(|(name, text)| (name, if is_credential(name) { MASK } else { text.clone() }))
        .collect();
    fields.iter().map(|(key, field)| (key, if key == "headers" { &headers } else { field }.clone())).collect()
}
