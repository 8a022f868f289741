//! What a run notices that is probably a mistake, but changes no result. Only a binary listens.

use crate::context;
use crate::error::Site;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// One warning.
#[derive(Clone, Debug)]
pub struct Warning {
    /// Such as `W_TIMED_OUT`.
    pub code: &'static str,
    /// What it is about. Of the warnings with one code and subject, only the first shows. Without one, each does.
    pub subject: Option<String>,
    /// The file that `site` is in. Without one, the site is the program's.
    pub file: Option<String>,
    /// Where it arose.
    pub site: Site,
    /// What is wrong, and what to do.
    pub message: String,
}

impl Warning {
    /// The most of one code that show.
    pub const MOST: usize = 20;

    /// One about the program, which shows once.
    #[must_use]
    pub fn new(code: &'static str, site: Site, message: String) -> Self {
        Self { code, subject: Some(String::new()), file: None, site, message }
    }

    fn repeats(&self, other: &Self) -> bool {
        self.subject.is_some() && (self.code, &self.subject) == (other.code, &other.subject)
    }
}

/// The warnings of all runs inside the context that this is attached to.
#[derive(Debug, Default)]
pub struct Warnings(Mutex<Lists>);

#[derive(Debug, Default)]
struct Lists {
    added: Vec<Warning>,
    withdrawn: Vec<(&'static str, Site)>,
}

impl Warnings {
    /// Those that the current run adds to, if anyone listens.
    #[must_use]
    pub fn current() -> Option<Arc<Self>> {
        if crate::IS_MODULE { None } else { context::attached() }
    }

    fn lists(&self) -> MutexGuard<'_, Lists> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps `warning`, unless it repeats one.
    pub fn add(&self, warning: Warning) {
        let added = &mut self.lists().added;
        let is_repeat = added.iter().any(|other| warning.repeats(other) && other.site == warning.site);
        if !is_repeat && added.iter().filter(|other| other.code == warning.code).count() < Warning::MOST {
            added.push(warning);
        }
    }

    pub(crate) fn has(&self, code: &str, site: Site) -> bool {
        self.lists().added.iter().any(|warning| (warning.code, warning.site) == (code, site))
    }

    /// Says that a warning of `code` at `site`, now or later, is no sign of a mistake.
    pub(crate) fn withdraw(&self, code: &'static str, site: Site) {
        let withdrawn = &mut self.lists().withdrawn;
        if !withdrawn.contains(&(code, site)) {
            withdrawn.push((code, site));
        }
    }

    /// Those that are to show, in their order.
    pub fn all(&self) -> Vec<Warning> {
        let (Lists { added, withdrawn }, mut shown) = (&*self.lists(), Vec::<Warning>::new());
        for warning in added.iter().filter(|warning| !withdrawn.contains(&(warning.code, warning.site))) {
            if !shown.iter().any(|other| warning.repeats(other)) {
                shown.push(warning.clone());
            }
        }
        shown
    }
}

/// Warns of what the program does at `site`, once for each `code`.
#[cold]
pub fn warn(code: &'static str, site: Site, message: &dyn std::fmt::Display) {
    if let Some(warnings) = Warnings::current() {
        warnings.add(Warning::new(code, site, message.to_string()));
    }
}
