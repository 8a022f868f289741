//! `time.now` and `time.sleep`.

use super::{Call, Shape, Tool, Wait};
use crate::context::{clock, pace};
use crate::error::Result;
use crate::value::Value;
use std::time::{Duration, Instant};

/// `time.now`.
pub static TIME_NOW: Tool = Tool { capability: "time", perform: Some(now), ..Tool::host("time.now", false) };
/// `time.sleep`.
pub static TIME_SLEEP: Tool = Tool {
    capability: "time",
    required: &[("ms", Shape::Milliseconds)],
    wait: Wait::Clock(duration),
    perform: Some(sleep),
    ..Tool::host("time.sleep", false)
};

#[expect(clippy::unnecessary_wraps, reason = "every tool has this signature")]
fn now(_: &Call<'_>) -> Result<Value> {
    Ok(u64::try_from(clock::since_1970().as_millis()).unwrap_or(u64::MAX).into())
}

fn duration(arguments: &Value) -> Duration {
    Duration::try_from_secs_f64(arguments["ms"].as_f64().unwrap_or_default() / 1000.0)
        .unwrap_or(Duration::MAX)
}

fn sleep(call: &Call<'_>) -> Result<Value> {
    let wanted = duration(call.arguments);
    let end = call.deadline.and_then(pace::Deadline::end);
    // A little past the deadline, so that the run sees that its time is up.
    let left = end.map(|end| end.saturating_duration_since(Instant::now()) + Duration::from_millis(1));
    std::thread::sleep(left.map_or(wanted, |left| left.min(wanted)));
    pace::check_deadline()?;
    Ok(Value::NULL)
}
