//! Keeps secrets out of traces, evidence, recordings, logs and errors.

use crate::context::{self, pace::Pace};
use crate::error::{Code, Error, Result};
use crate::limits;
use crate::value::{Buffer, TextBuilder, Value};
use foldhash::HashMap;
use std::cmp::Reverse;
use std::sync::Arc;

/// A shorter text would be found where it is no secret.
const SHORTEST: usize = 8;
/// What stands for a credential, and for what there was no time, memory or stack to search.
const MASK: Value = Value::static_text("[masked]");

/// A text of this length that is wholly inside a secret was probably cut out of it.
const SHORTEST_PIECE: usize = 4;

/// What `env.get` has returned in a run.
#[derive(Clone, Default)]
pub struct Secrets {
    /// Each with the marker that stands for it.
    whole: Vec<(String, String)>,
    /// Each stretch of [`SHORTEST`] bytes of a secret, in lower case, with that secret's place in `whole`.
    parts: Option<HashMap<[u8; SHORTEST], usize>>,
}

type Edit<'a> = dyn Fn(&str, &mut Pace) -> Result<Option<Value>> + 'a;

fn stretches(text: &[u8]) -> impl Iterator<Item = [u8; SHORTEST]> {
    text.array_windows().map(|stretch: &[u8; SHORTEST]| stretch.map(|byte| byte.to_ascii_lowercase()))
}

impl Secrets {
    pub const NONE: &'static Self = &Self { whole: Vec::new(), parts: None };

    /// Those of the current run, if it has any.
    pub fn current() -> Option<Arc<Self>> {
        if crate::IS_MODULE { None } else { context::attached() }
    }

    #[inline]
    fn is_empty(&self) -> bool {
        crate::IS_MODULE || self.whole.is_empty()
    }

    /// These and the value of the variable `name`, if that is a new secret.
    pub fn with(&self, name: &str, secret: &str) -> Option<Self> {
        if crate::IS_MODULE
            || secret.chars().count() < SHORTEST
            || self.whole.iter().any(|(known, _)| known == secret)
        {
            return None;
        }
        let (mut more, marker) = (self.clone(), format!("[env:{name}]"));
        // A replay gives the marker itself, whose parts are no secret.
        for spelling in
            [secret.to_owned(), secret.escape_debug().collect()].iter().filter(|_| secret != marker)
        {
            let parts = stretches(spelling.as_bytes()).map(|stretch| (stretch, self.whole.len()));
            more.parts.get_or_insert_default().extend(parts);
        }
        // A marker stands for itself, so that hiding twice changes nothing.
        more.whole.extend([(secret.to_owned(), marker.clone()), (marker.clone(), marker)]);
        Some(more)
    }

    /// `value`, with a marker for each whole secret.
    pub fn hide(&self, value: &Value) -> Value {
        self.edit(value, &|text, pace| self.changed_text(text, pace))
    }

    fn edit(&self, value: &Value, edit: &Edit<'_>) -> Value {
        if self.is_empty() {
            return value.clone();
        }
        let changed = changed(value, limits::NESTING, &mut Pace::default(), edit);
        changed.unwrap_or(Some(MASK)).unwrap_or_else(|| value.clone())
    }

    #[inline]
    pub fn hide_in_place(&self, value: &mut Value) {
        if !self.is_empty() {
            *value = self.hide(value);
        }
    }

    /// Our own messages quote pieces of what they were given, such as the host of a URL, so there parts are hidden too.
    pub fn hide_in_error(&self, error: Error) -> Error {
        if self.is_empty() {
            return error;
        }
        let error = error.edited(&|value| self.hide(value));
        if error.code() == Code::Assert {
            return error;
        }
        error.edited(&|value| {
            self.edit(value, &|text, pace| {
                pace.steps(text.len())?;
                Ok(self.has_part_in(text).then(|| self.hide_parts(text, text.len()).into()))
            })
        })
    }

    fn marker_of_piece(&self, text: &str) -> Option<&str> {
        let holds = |(secret, marker): &&(String, String)| secret != marker && secret.contains(text);
        self.whole.iter().filter(|_| text.len() >= SHORTEST_PIECE).find(holds).map(|(_, marker)| &**marker)
    }

    fn has_part_in(&self, text: &str) -> bool {
        self.parts
            .as_ref()
            .is_some_and(|parts| stretches(text.as_bytes()).any(|stretch| parts.contains_key(&stretch)))
    }

    /// Whether an error about `text` could give some of a secret away.
    pub fn are_shown_by(&self, text: &str) -> bool {
        self.marker_of_piece(text).is_some() || self.has_part_in(text)
    }

    /// The first `shown` bytes of `text`, with a marker for each part of a secret, also for one that goes on after them.
    pub fn hide_parts(&self, text: &str, shown: usize) -> String {
        if let Some(marker) = self.marker_of_piece(text) {
            return marker.into();
        }
        let (mut hidden, mut done) = (String::new(), 0);
        for (start, stretch) in stretches(text.as_bytes()).enumerate().take(shown) {
            let Some(&secret) = self.parts.as_ref().and_then(|parts| parts.get(&stretch)) else { continue };
            if start >= done {
                hidden.extend([&text[done..text.floor_char_boundary(start)], &self.whole[secret].1]);
            }
            done = text.ceil_char_boundary(start + SHORTEST);
        }
        hidden + text.get(done..shown).unwrap_or_default()
    }

    fn changed_text(&self, text: &str, pace: &mut Pace) -> Result<Option<Value>> {
        pace.steps(text.len() / 64)?;
        let find = |secret: &str, from: usize| text[from..].find(secret).map(|place| from + place);
        let mut places: Vec<Option<usize>> = self.whole.iter().map(|(secret, _)| find(secret, 0)).collect();
        let (mut hidden, mut done) = (TextBuilder::new(), 0);
        // The first, and of those that start together the longest.
        while let Some((start, _, index)) = (places.iter().zip(&self.whole).enumerate())
            .filter_map(|(index, (place, (secret, _)))| Some(((*place)?, Reverse(secret.len()), index)))
            .min()
        {
            let (secret, marker) = &self.whole[index];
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
        Ok(hidden.finish().map(Some)?)
    }
}

/// `value` after `edit` of each string in it, if that changes any.
fn changed(value: &Value, depth: usize, pace: &mut Pace, edit: &Edit<'_>) -> Result<Option<Value>> {
    pace.step()?;
    if let Some(text) = value.as_str() {
        return edit(text, pace);
    }
    let Some(depth) = depth.checked_sub(1) else { return Ok(Some(MASK)) };
    let (mut parts, mut is_changed) = (Buffer::new(), false);
    let mut keep = |part: &Value| {
        let edited = changed(part, depth, pace, edit)?;
        is_changed |= edited.is_some();
        parts.push(edited.unwrap_or_else(|| part.clone()));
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

/// The arguments or the result of a call, with a mask for each header that holds a credential.
pub fn without_credentials(value: &Value) -> Value {
    let is_credential = |name: &str| {
        ["authorization", "proxy-authorization", "cookie", "set-cookie"]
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
