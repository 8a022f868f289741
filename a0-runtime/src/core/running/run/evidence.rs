//! `assert` and `check`.

use super::Run;
use super::files::Files;
use crate::context::{self, memory};
use crate::error::{Code, Error, Result, Site};
use crate::limits;
use crate::value::{KeyTable, Kind, Value};

/// About what the record of an entry takes, with its span.
const RECORD_BYTES: usize = 256;

/// One piece of evidence. It is a quarter of the size of its record, and few runs need those again.
pub struct Entry {
    kind: Form,
    ok: bool,
    site: Site,
    /// A string.
    message: Value,
    /// A record, or null.
    details: Value,
}

#[derive(Clone, Copy)]
enum Form {
    Assert,
    Check,
}

impl Entry {
    fn new(kind: Form, ok: bool, message: &Value, details: &Value, site: Site) -> Self {
        let message = if message.kind() == Kind::String { message.clone() } else { Value::static_text("") };
        let details = if details.kind() == Kind::Record { details.clone() } else { Value::NULL };
        Self { kind, ok, site, message, details }
    }

    fn word(&self) -> &'static str {
        match self.kind {
            Form::Assert => "assert",
            Form::Check => "check",
        }
    }

    fn record(&self, files: Files<'_>) -> Value {
        static NAMES: [Value; 5] = [
            Value::static_text("kind"),
            Value::static_text("ok"),
            Value::static_text("msg"),
            Value::static_text("span"),
            Value::static_text("details"),
        ];
        static BARE: KeyTable = KeyTable::new(NAMES.split_at(4).0);
        static DETAILED: KeyTable = KeyTable::new(&NAMES);

        let (kind, ok) = (Value::static_text(self.word()), self.ok.into());
        let (message, span) = (self.message.clone(), files.span_value(self.site));
        if self.details.is_null() {
            Value::record((&BARE).into(), [kind, ok, message, span].into())
        } else {
            Value::record((&DETAILED).into(), [kind, ok, message, span, self.details.clone()].into())
        }
    }

    fn failure(&self) -> String {
        match self.message.as_str().unwrap_or_default() {
            "" => format!("`{}` failed", self.word()),
            message => format!("`{}` failed: {message}", self.word()),
        }
    }
}

impl Run<'_> {
    /// Records the evidence of an `assert`, and returns it.
    ///
    /// # Errors
    /// `E_ASSERT` unless `ok`; `E_BUDGET` if time is up.
    pub fn assert(&mut self, ok: bool, message: &Value, details: &Value, site: Site) -> Result<Value> {
        let entry = Entry::new(Form::Assert, ok, message, details, site);
        if ok {
            return self.record(entry);
        }
        let error = Error::new(Code::Assert, entry.failure()).placed(site);
        Err(error.with_details(Value::from_iter([("evidence", self.record(entry)?)])))
    }

    /// Records the evidence of a `check`, and returns it.
    ///
    /// # Errors
    /// `E_BUDGET` if time is up.
    pub fn check(&mut self, ok: bool, message: &Value, details: &Value, site: Site) -> Result<Value> {
        self.record(Entry::new(Form::Check, ok, message, details, site))
    }

    fn record(&mut self, mut entry: Entry) -> Result<Value> {
        self.check_budgets()
            .and_then(|()| Ok(limits::check_items(self.evidence.len() + 1)?))
            .and_then(|()| self.check_outgoing(&entry.details))
            .map_err(|error| error.placed(entry.site))?;
        self.secrets().hide_in_place(&mut entry.message);
        self.secrets().hide_in_place(&mut entry.details);
        let record = entry.record(self.files);
        if let Some(listener) = &self.host.on_evidence {
            context::outside(|| listener(&record));
        }
        self.emit("evidence", entry.site, &record);
        self.evidence.push(entry);
        Ok(record)
    }

    /// The result of the run: the body's, or `E_CHECK` if that succeeded and any evidence failed.
    #[inline(never)]
    pub(super) fn verdict(&self, result: Result<Value>) -> Result<Value> {
        let value = result.map_err(|error| self.secrets().hide_in_error(error).in_files(self.files))?;
        let mut failed = self.evidence.iter().filter(|entry| !entry.ok);
        let Some(first) = failed.next() else { return Ok(value) };
        let message = match failed.count() {
            0 => first.failure(),
            more => format!("{} (and {more} more)", first.failure()),
        };
        memory::reserve(self.evidence.len().saturating_mul(RECORD_BYTES))
            .map_err(|error| Error::from(error).placed(first.site).in_files(self.files))?;
        let evidence = self.evidence.iter().map(|entry| entry.record(self.files)).collect();
        Err(Error::new(Code::Check, message)
            .with_outcome(value, evidence)
            .placed(first.site)
            .in_files(self.files))
    }
}
