//! Writes calls to a recording, and answers calls from one.

use super::Run;
use crate::context;
use crate::error::{Code, Error, Result};
use crate::host::replay::{self, Recorded, Replay};
use crate::json::{self, Layout};
use crate::secrets::without_credentials;
use crate::tools::Tool;
use crate::value::Value;
use std::sync::atomic::Ordering;

/// How many characters of a value a message shows.
const SHOWN: usize = 100;

impl Run<'_> {
    pub(super) fn record_call(&self, tool: &Tool, arguments: &Value, outcome: &Result<Value>) {
        let Some(listener) = self.host.on_record.as_ref().filter(|_| !crate::IS_MODULE) else { return };
        let outcome = match outcome {
            Ok(result) => Ok(self.as_recorded(result)),
            Err(error) => Err(self.secrets().hide_in_error(error.clone())),
        };
        let line = replay::line(tool.name, self.as_recorded(arguments), outcome);
        context::outside(|| listener(&line));
    }

    fn as_recorded(&self, value: &Value) -> Value {
        self.secrets().hide(&without_credentials(value))
    }

    /// The outcome of the next recorded call, which must be this one.
    pub(super) fn replay_call(&mut self, replay: &Replay, tool: &Tool, arguments: &Value) -> Result<Value> {
        let own = &mut self.calls().replayed;
        *own += 1;
        let place =
            replay.shared_place.as_ref().map_or(*own - 1, |place| place.fetch_add(1, Ordering::Relaxed));
        let Some(recorded) = replay.calls.get(place) else {
            let message = format!("the run calls `{}`, but the recording has no more calls", tool.name);
            return Err(self.mismatch(message, None, tool, arguments));
        };
        let difference = if recorded.tool == tool.name {
            // A recording holds JSON, which has no NaN and spells each number in one way.
            let given: Value = json::to_string(&self.as_recorded(arguments), Layout::Compact)?.parse()?;
            first_difference("args", Some(&given), Some(&self.as_recorded(&recorded.arguments)))
        } else {
            Some(format!("the recording calls `{}`", recorded.tool))
        };
        let Some(difference) = difference else { return recorded.outcome.clone() };
        let message = format!(
            "the call of `{}` differs from line {} of the recording: {difference}",
            tool.name, recorded.line
        );
        Err(self.mismatch(message, Some(recorded), tool, arguments))
    }

    fn mismatch(
        &self,
        message: String,
        recorded: Option<&Recorded>,
        tool: &Tool,
        arguments: &Value,
    ) -> Error {
        let call = |tool: &str, arguments| {
            Value::from_iter([("tool", tool.into()), ("args", self.as_recorded(arguments))])
        };
        let details = [
            ("line", recorded.map(|recorded| recorded.line).into()),
            ("expected", recorded.map(|recorded| call(&recorded.tool, &recorded.arguments)).into()),
            ("actual", call(tool.name, arguments)),
        ];
        Error::new(Code::Replay, message).with_details(Value::from_iter(details))
    }

    /// Fails if the recording has calls that this run should have made.
    pub(super) fn check_replayed(&self) -> Result<()> {
        let own =
            self.host.replay.as_ref().filter(|replay| !crate::IS_MODULE && replay.shared_place.is_none());
        own.map_or(Ok(()), |replay| {
            replay.check_finished(self.calls.as_ref().map_or(0, |calls| calls.replayed))
        })
    }
}

/// Says where the values at `path` first differ. Both were read as JSON, which bounds their depth.
fn first_difference(path: &str, given: Option<&Value>, recorded: Option<&Value>) -> Option<String> {
    let (mut path, mut pair) = (path.to_owned(), (given, recorded));
    if given == recorded {
        return None;
    }
    while let (Some(given), Some(recorded)) = pair
        && let Some((step, inner)) = differing_part(given, recorded)
    {
        path += &step;
        pair = inner;
    }
    let [given, recorded] = [pair.0, pair.1].map(|value| value.map_or("absent".into(), Value::to_string));
    let shared = given.chars().zip(recorded.chars()).take_while(|(one, other)| one == other).count();
    let skipped = shared.saturating_sub(SHOWN / 2);
    let excerpt = |text: &str| {
        let (start, end) =
            (if skipped > 0 { "…" } else { "" }, text.chars().nth(skipped + SHOWN).map_or("", |_| "…"));
        format!("{start}{}{end}", text.chars().skip(skipped).take(SHOWN).collect::<String>())
    };
    Some(format!("`{path}` is {}, and was {}", excerpt(&given), excerpt(&recorded)))
}

type Pair<'a> = (Option<&'a Value>, Option<&'a Value>);

fn differing_part<'a>(given: &'a Value, recorded: &'a Value) -> Option<(String, Pair<'a>)> {
    if let (Some(given), Some(recorded)) = (given.as_list(), recorded.as_list()) {
        let index = given.iter().zip(recorded).take_while(|(one, other)| one == other).count();
        return Some((format!("[{index}]"), (given.get(index), recorded.get(index))));
    }
    let (given, recorded) = (given.as_record()?, recorded.as_record()?);
    let mut pairs =
        given.iter().chain(recorded.iter()).map(|(key, _)| (key, (given.get(key), recorded.get(key))));
    pairs.find(|(_, (one, other))| one != other).map(|(key, pair)| (format!(".{key}"), pair))
}
