//! `a0 trace`: a summary of the events of one run, or of all.

use crate::failure::{Failure, Result};
use crate::streams;
use a0_runtime::__private::encoding;
use a0_runtime::Value;
use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

#[rustfmt::skip]
const EVENTS: [&str; 22] = [
    "run_start", "run_end", "stmt_start", "stmt_end", "tool_start", "tool_end", "evidence", "budget_exceeded",
    "fn_call_start", "fn_call_end", "for_start", "for_end", "filter_start", "filter_end", "loop_start",
    "loop_end", "map_start", "map_end", "reduce_start", "reduce_end", "match_start", "match_end",
];

pub fn trace(file: &Path, json: bool, all: bool) -> Result {
    let bytes = streams::read(file, u64::MAX)?;
    let name = file.display();
    let text = encoding::decode(&bytes).map_err(|fault| {
        Failure::new("E_IO", format_args!("`{name}` {fault}")).with_hint("save it as UTF-8")
    })?;
    let mut summary = Summary { takes_all: all, ..Summary::default() };
    for line in text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
        summary.lines += 1;
        summary.count(&line.parse().unwrap_or_default())?;
    }
    if summary.events == 0 {
        let hint = "`a0 run program.a0 --trace PATH` writes a trace, one JSON object a line";
        return Err(
            Failure::new("E_TRACE", format_args!("`{name}` has no valid trace events")).with_hint(hint)
        );
    }
    streams::print(&if json { format!("{:#}\n", summary.to_value()) } else { summary.to_text() })
}

#[derive(Default)]
struct Summary {
    takes_all: bool,
    /// The first one's id.
    run: String,
    runs: HashMap<String, Run>,
    /// Those that are not blank.
    lines: u64,
    events: u64,
    invocations: u64,
    /// In the order of first use.
    tools: Vec<(String, u64)>,
    evidence: u64,
    budgets: u64,
    start: Option<String>,
    end: Option<String>,
}

#[derive(Default)]
struct Run {
    failures: u64,
    ended_in_error: bool,
    /// In milliseconds.
    start: Option<i64>,
    end: Option<i64>,
}

impl Summary {
    fn count(&mut self, event: &Value) -> Result {
        let [Some(time), Some(run), Some(kind)] = ["ts", "runId", "event"].map(|key| event[key].as_str())
        else {
            return Ok(());
        };
        if !EVENTS.contains(&kind) {
            return Ok(());
        }
        if self.events == 0 {
            self.run = run.into();
        } else if self.run != run && !self.takes_all {
            let message = format!("the trace has multiple run IDs: `{}` and `{run}`", self.run);
            return Err(Failure::new("E_TRACE", message).with_hint("add `--all` to sum them up"));
        }
        self.events += 1;
        let data = &event["data"];
        let run = self.runs.entry(run.into()).or_default();
        let milliseconds = || time.parse::<jiff::Timestamp>().ok().map(jiff::Timestamp::as_millisecond);
        match kind {
            "run_start" => {
                run.start = milliseconds();
                self.start = self.start.take().filter(|_| self.takes_all).or(Some(time.into()));
            }
            "run_end" => {
                (run.end, self.end) = (milliseconds(), Some(time.into()));
                run.ended_in_error |= data["error"].is_truthy();
            }
            "tool_start" => self.count_tool(data["tool"].as_str().unwrap_or("unknown")),
            "tool_end" => run.failures += u64::from(data["outcome"].as_str() == Some("err")),
            "evidence" => {
                self.evidence += 1;
                run.failures += u64::from(data["ok"].as_bool() == Some(false));
            }
            "budget_exceeded" => self.budgets += 1,
            _ => {}
        }
        Ok(())
    }

    fn count_tool(&mut self, name: &str) {
        self.invocations += 1;
        match self.tools.iter_mut().find(|(known, _)| known == name) {
            Some((_, count)) => *count += 1,
            None => self.tools.push((name.into(), 1)),
        }
    }

    fn failures(&self) -> u64 {
        self.runs.values().map(|run| run.failures.max(run.ended_in_error.into())).sum()
    }

    fn duration(&self) -> Option<i64> {
        self.runs.values().filter_map(|run| Some(run.end? - run.start?)).reduce(i64::saturating_add)
    }

    fn to_value(&self) -> Value {
        let fields = [
            ("runId", (self.runs.len() == 1).then(|| self.run.as_str().into())),
            ("runs", self.takes_all.then(|| self.runs.len().into())),
            ("totalEvents", Some(self.events.into())),
            ("toolInvocations", Some(self.invocations.into())),
            ("toolsByName", Some(self.tools.iter().map(|(name, count)| (name.as_str(), *count)).collect())),
            ("evidenceCount", Some(self.evidence.into())),
            ("failures", Some(self.failures().into())),
            ("budgetExceeded", Some(self.budgets.into())),
            ("startTime", self.start.as_deref().map(Value::from)),
            ("endTime", self.end.as_deref().map(Value::from)),
            ("durationMs", self.duration().map(Value::from)),
        ];
        fields.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }

    fn to_text(&self) -> String {
        let mut text = String::from("Trace Summary\n");
        let mut row = |label: &str, value: &dyn std::fmt::Display| _ = writeln!(text, "  {label:<18}{value}");
        if self.runs.len() == 1 {
            row("Run ID:", &self.run.escape_debug());
        }
        if self.takes_all {
            row("Runs:", &self.runs.len());
        }
        row("Total events:", &self.events);
        row("Tool invocations:", &self.invocations);
        let mut tools = String::new();
        for (name, count) in &self.tools {
            _ = write!(tools, "\n    {}: {count}", name.escape_debug());
        }
        row("Tools used:", &if tools.is_empty() { "(none)" } else { &tools });
        row("Evidence events:", &self.evidence);
        row("Failures:", &self.failures());
        row("Budget exceeded:", &self.budgets);
        if let Some(duration) = self.duration() {
            row("Duration:", &format_args!("{duration}ms"));
        }
        if self.lines > self.events {
            row("Skipped lines:", &format_args!("{} (not trace events)", self.lines - self.events));
        }
        text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}
