//! What holds for a whole program: its headers, and how it will be run.

use super::{Reading, Site};

#[derive(Clone, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a choice of its own")]
pub struct Headers {
    pub site: Site,
    pub capabilities: Vec<String>,
    pub capability_site: Site,
    pub budget: Option<Vec<(String, u64)>>,
    pub inputs: Vec<String>,
    /// The imported files, for the table that tells which one a site is in.
    pub links: crate::syntax::links::Links,
    /// Each host tool, and whether it is an effect.
    pub tools: Vec<(String, bool)>,
    pub lenient_compare: bool,
    pub empty_is_falsy: bool,
    pub record_truthiness: Option<String>,

    /// It runs under a Rust host, which may add any budget, and can see the sign of a zero.
    pub is_hosted: bool,
    /// A command line may add a limit on time or memory.
    pub is_limited: bool,
    /// Each function that can reach a tool is `async`.
    pub is_async: bool,
    /// The functions through which the program of an `a0!` reads in place.
    pub readings: Option<Vec<Reading>>,
}

impl Headers {
    /// Whether a run can tell how many rounds its loops have taken.
    pub fn counts_rounds(&self) -> bool {
        self.is_hosted || self.limits("maxIterations")
    }

    /// Whether the code must look out for the end of its time or memory.
    pub fn polls(&self) -> bool {
        self.is_hosted || self.is_limited || self.limits("timeMs") || self.limits("maxMemoryBytes")
    }

    fn limits(&self, budget: &str) -> bool {
        self.budget.iter().flatten().any(|(name, _)| name == budget)
    }
}
