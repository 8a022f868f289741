//! `assert` and `check`.

use super::Run;
use super::files::Files;
use crate::context::{self, memory};
use crate::error::{Code, Error, Result, Site};
use crate::limits;
use crate::value::{Buffer, KeyTable, Kind, Value};

/// About what the record of an entry takes, with its span.
const RECORD_BYTES: usize = 256;

/// An `assert` or a `check` with a literal message and no details, whose result the program does not use.
pub struct Claim {
    /// It is an `assert`.
    pub is_fatal: bool,
    /// Its `msg`.
    pub message: &'static str,
    /// Where it stands.
    pub site: Site,
}

/// The evidence of a run.
#[derive(Default)]
pub struct Evidence {
    /// In order, each claim that held, and a gap for each of the `entries`.
    order: Buffer<Option<&'static Claim>>,
    entries: Buffer<Entry>,
}

impl Evidence {
    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }
}

impl Claim {
    fn held(&self) -> Entry {
        let kind = if self.is_fatal { Form::Assert } else { Form::Check };
        Entry::new(kind, true, &self.message.into(), &Value::NULL, self.site)
    }
}

/// One piece of evidence. It is a quarter of the size of its record, and few runs need those again.
struct Entry {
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

    /// Records the evidence of a claim. One that holds takes a word, if nobody is listening.
    ///
    /// # Errors
    /// Those of [`Self::assert`] or [`Self::check`].
    #[inline]
    pub fn claim(&mut self, ok: bool, claim: &'static Claim) -> Result<()> {
        let is_unheard = self.host.on_evidence.is_none() && !self.is_tracing();
        let count = self.evidence.order.len();
        if ok && is_unheard && count < self.evidence.order.capacity().min(limits::ITEMS) {
            self.evidence.order.push(Some(claim));
            return Ok(());
        }
        self.claim_slowly(ok, claim)
    }

    #[cold]
    #[inline(never)]
    fn claim_slowly(&mut self, ok: bool, &Claim { is_fatal, message, site }: &Claim) -> Result<()> {
        let record = if is_fatal { Self::assert } else { Self::check };
        record(self, ok, &message.into(), &Value::NULL, site).map(drop)
    }

    fn record(&mut self, mut entry: Entry) -> Result<Value> {
        self.check_budgets()
            .and_then(|()| Ok(limits::check_items(self.evidence.order.len() + 1)?))
            .and_then(|()| self.check_outgoing(&entry.details))
            .map_err(|error| error.placed(entry.site))?;
        self.secrets().hide_in_place(&mut entry.message);
        self.secrets().hide_in_place(&mut entry.details);
        let record = entry.record(self.files);
        if let Some(listener) = &self.host.on_evidence {
            context::outside(|| listener(&record));
        }
        self.emit("evidence", entry.site, &record);
        self.evidence.order.push(None);
        self.evidence.entries.push(entry);
        Ok(record)
    }

    /// The result of the run: the body's, or `E_CHECK` if that succeeded and any evidence failed.
    #[inline(never)]
    pub(super) fn verdict(&self, result: Result<Value>) -> Result<Value> {
        let value = result.map_err(|error| self.secrets().hide_in_error(error).in_files(self.files))?;
        let mut failed = self.evidence.entries.iter().filter(|entry| !entry.ok);
        let Some(first) = failed.next() else { return Ok(value) };
        let message = match failed.count() {
            0 => first.failure(),
            more => format!("{} (and {more} more)", first.failure()),
        };
        memory::reserve(self.evidence.order.len().saturating_mul(RECORD_BYTES))
            .map_err(|error| Error::from(error).placed(first.site).in_files(self.files))?;
        let mut entries = self.evidence.entries.iter();
        let record = |claim: Option<&Claim>| {
            let Some(claim) = claim else { return Some(entries.next()?.record(self.files)) };
            let mut entry = claim.held();
            self.secrets().hide_in_place(&mut entry.message);
            Some(entry.record(self.files))
        };
        let evidence = self.evidence.order.iter().copied().filter_map(record).collect();
        Err(Error::new(Code::Check, message)
            .with_outcome(value, evidence)
            .placed(first.site)
            .in_files(self.files))
    }
}
