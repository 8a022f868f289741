//! Trace events.

use super::{Program, Run};
use crate::context::clock::{self, Instant};
use crate::context::{self, pace};
use crate::error::{Code, Error, Result, Site, Span};
use crate::value::Value;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

impl Run<'_> {
    /// Whether anything listens to the trace.
    #[inline]
    #[must_use]
    pub fn is_tracing(&self) -> bool {
        !crate::IS_MODULE && self.host.on_trace.is_some()
    }

    /// Reports a fine-grained event. Null `data` means none.
    ///
    /// # Errors
    /// `E_BUDGET` if time is up.
    pub fn trace(&mut self, event: &'static str, site: Site, data: &Value) -> Result<()> {
        if self.is_tracing() {
            self.check_time().map_err(|late| late.placed(site))?;
            self.emit(event, site, data);
        }
        Ok(())
    }

    pub(super) fn emit(&self, event: &'static str, site: Site, data: &Value) {
        let Some(listener) = self.host.on_trace.as_ref().filter(|_| self.is_tracing()) else { return };
        let fields = [
            ("ts", timestamp(clock::since_1970()).into()),
            ("runId", self.id.clone()),
            ("event", event.into()),
            ("span", self.files.span_value(site)),
            ("data", self.secrets().hide(data)),
        ];
        context::outside(|| listener(&without_nulls(&fields)));
    }

    pub(super) fn trace_start(&mut self, program: &Program) {
        if !self.is_tracing() {
            return;
        }
        self.id = random_uuid().into();
        let budget = program.has_budget.then(|| program.budget.iter().copied().collect::<Value>());
        let data = [
            ("file", self.files.main.into()),
            ("capabilities", program.capabilities.into()),
            ("budget", budget.into()),
        ];
        self.emit("run_start", program.site, &without_nulls(&data));
    }

    pub(super) fn trace_end(&self, site: Site, start: Option<Instant>, error: Option<&Error>) {
        if let Some(start) = start.filter(|_| self.is_tracing()) {
            let data = [
                ("durationMs", pace::milliseconds_since(start).into()),
                ("error", error.map(|error| error.code().as_str()).into()),
                ("message", error.map(Error::message).into()),
            ];
            self.emit("run_end", site, &without_nulls(&data));
        }
    }

    /// Reports a passed budget where its error stops, as only by then has the error a span.
    pub(super) fn trace_budget(&self, error: &Error, fallback: Site) {
        if let (Code::Budget, Some(details)) = (error.code(), error.details()) {
            self.emit("budget_exceeded", error.span().map_or(fallback, Span::site), details);
        }
    }
}

/// A record of the fields that are not null.
pub(super) fn without_nulls(fields: &[(&str, Value)]) -> Value {
    fields.iter().filter(|(_, value)| !value.is_null()).cloned().collect()
}

/// A version 4 UUID. The standard library seeds its hashers from the system's random source.
fn random_uuid() -> String {
    let [high, low] = [0, 1].map(|half| RandomState::new().hash_one(half));
    let (version, variant) = (0x4000 | high & 0xFFF, 0x8000 | low >> 50);
    format!(
        "{:08x}-{:04x}-{version:04x}-{variant:04x}-{:012x}",
        high >> 32,
        high >> 16 & 0xFFFF,
        low << 16 >> 16
    )
}

/// ISO 8601 in UTC, to the millisecond.
fn timestamp(since_1970: Duration) -> String {
    let seconds = since_1970.as_secs();
    let (mut year, mut month, mut day) = (1970, 1, seconds / 86_400);
    let leap_day = |year: u64| u64::from(year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 }));
    while day >= 365 + leap_day(year) {
        day -= 365 + leap_day(year);
        year += 1;
    }
    for length in [31, 28 + leap_day(year), 31, 30, 31, 30, 31, 31, 30, 31, 30] {
        if day < length {
            break;
        }
        day -= length;
        month += 1;
    }
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    let millisecond = since_1970.subsec_millis();
    format!("{year:04}-{month:02}-{:02}T{hour:02}:{minute:02}:{second:02}.{millisecond:03}Z", day + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_follow_the_calendar() {
        let at = |milliseconds| timestamp(Duration::from_millis(milliseconds));
        assert_eq!(at(0), "1970-01-01T00:00:00.000Z");
        assert_eq!(at(951_782_400_007), "2000-02-29T00:00:00.007Z");
        assert_eq!(at(1_735_689_599_999), "2024-12-31T23:59:59.999Z");
        assert_eq!(at(4_107_542_400_000), "2100-03-01T00:00:00.000Z");
    }
}
