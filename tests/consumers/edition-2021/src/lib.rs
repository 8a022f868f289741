//! Each way in, from a library that documents all it exports.
#![forbid(unsafe_code, unused_variables, missing_docs)]

pub use engine as runtime;

/// From the build script.
pub mod rules {
    include!(concat!(env!("OUT_DIR"), "/a0.rs"));
}

/// From the build script, without the analyses.
pub mod plain {
    include!(concat!(env!("OUT_DIR"), "/plain/a0.rs"));
}

a0_macros::include_a0! {
    /// From a file.
    pub mod single = "single.a0"
}

a0_macros::include_a0! {
    /// From a file, as a future.
    pub async mod waiting = "waiting.a0"
}

/// From tokens, as a future.
pub async fn awaited(host: &engine::Host<'_>, id: u32) -> Option<engine::Value> {
    let run = a0_macros::a0! { async with host;
        tools { stock.count: "read" }
        cap { stock.count: true }
        return call? stock.count { id: $id }
    };
    run.await.ok()
}

/// From tokens and from a string.
#[must_use]
pub fn inline(limit: u32) -> [Option<engine::Value>; 2] {
    let tokens = a0_macros::a0! { return filter { in: [1, 5, 9], as: "n" } { return n > $limit } };
    [tokens.ok(), a0_macros::a0!("return 1 == 1.0 # numbers").ok()]
}

#[cfg(test)]
mod tests {
    use super::{awaited, inline, plain, rules, single, waiting};
    use engine::{Host, Value};
    use std::sync::Mutex;

    #[test]
    fn each_way_in_finds_the_renamed_runtime() {
        assert_eq!(inline(4), [Some([5, 9].into()), Some(true.into())]);
        for run in [single::run, rules::single::run, plain::single::run] {
            assert_eq!(run(&Host::new(), &["b", "a"].into()).unwrap(), Value::from("a-b"));
        }
    }

    #[test]
    fn each_way_in_awaits_a_tool() {
        let host = Host::new().async_tool("stock.count", |arguments: Value| async move {
            Ok((2 * arguments["id"].as_i64().ok_or("no id")?).into())
        });
        let tree: Value =
            r#"{ "id": 1, "parts": [{ "id": 2 }, { "parts": [{ "id": 3 }] }] }"#.parse().unwrap();
        pollster::block_on(async {
            assert_eq!(awaited(&host, 4).await, Some(8.into()));
            assert_eq!(waiting::run(&host, &tree).await.unwrap(), Value::from(12));
            assert_eq!(rules::waiting::run(&host, &tree).await.unwrap(), Value::from(12));
        });
    }

    #[test]
    fn a_traced_build_reports_calls() {
        let events = Mutex::new(Vec::new());
        let host = Host::new().on_trace(|event| events.lock().unwrap().push(event["event"].clone()));
        assert_eq!(rules::order_checks::r#type::run(&host, &4.into()).unwrap(), Value::from(8));
        assert!(events.lock().unwrap().contains(&"fn_call_start".into()));
    }
}
