//! All that the world can see of a run, as text.

use a0_runtime::{Error, Value};
use std::fmt::Write;
use std::sync::Mutex;

/// A value that holds another many times over can be far longer than the memory that it takes.
const LONGEST: usize = 1 << 16;

/// The fields of events that differ from run to run.
const VOLATILE: [&str; 3] = ["ts", "runId", "durationMs"];

/// A line for each event, and for the result or the error.
pub struct Log {
    text: Mutex<String>,
    /// A binary writes both zeros as `0`, so only for a host must they keep their sign.
    tells_zeros: bool,
}

impl Log {
    pub fn new(tells_zeros: bool) -> Self {
        Self { text: Mutex::default(), tells_zeros }
    }

    pub fn note(&self, event: &str, value: &Value) {
        let text = &mut self.text.lock().unwrap();
        _ = write!(text, "{event} ");
        self.describe(value, text);
        text.push('\n');
    }

    pub fn end(self, result: &Result<Value, Error>) -> String {
        match result {
            Ok(value) => self.note("result", value),
            Err(error) => {
                [error.value(), error.details()]
                    .into_iter()
                    .flatten()
                    .for_each(|part| self.note("detail", part));
                let (code, message, hint, span) = (error.code(), error.message(), error.hint(), error.span());
                _ = writeln!(self.text.lock().unwrap(), "error {code} {message} {hint:?} {span:?}");
            }
        }
        self.text.into_inner().unwrap()
    }

    /// This is JSON, except that it tells NaN, the infinities and `-0` from other values.
    fn describe(&self, value: &Value, text: &mut String) {
        if text.len() > LONGEST {
            return;
        }
        if let Some(items) = value.as_list() {
            text.push('[');
            for (place, item) in items.iter().enumerate() {
                text.push_str(if place > 0 { "," } else { "" });
                self.describe(item, text);
            }
            text.push(']');
        } else if let Some(record) = value.as_record() {
            text.push('{');
            for (place, (key, field)) in record.iter().filter(|(key, _)| !VOLATILE.contains(key)).enumerate()
            {
                _ = write!(text, "{}{key:?}:", if place > 0 { "," } else { "" });
                self.describe(field, text);
            }
            text.push('}');
        } else if let Some(number) = value.as_f64()
            && (!number.is_finite() || number == 0.0 && self.tells_zeros)
        {
            _ = write!(text, "{number}");
        } else {
            _ = write!(text, "{value}");
        }
    }
}
