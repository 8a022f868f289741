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

/// From tokens and from a string.
#[must_use]
pub fn inline(limit: u32) -> [Option<engine::Value>; 2] {
    let tokens = a0_macros::a0! { return filter { in: [1, 5, 9], as: "n" } { return n > $limit } };
    [tokens.ok(), a0_macros::a0!("return 1 == 1.0 # numbers").ok()]
}

#[cfg(test)]
mod tests {
    use super::{inline, plain, rules, single};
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
    fn a_traced_build_reports_calls() {
        let events = Mutex::new(Vec::new());
        let host = Host::new().on_trace(|event| events.lock().unwrap().push(event["event"].clone()));
        assert_eq!(rules::order_checks::r#type::run(&host, &4.into()).unwrap(), Value::from(8));
        assert!(events.lock().unwrap().contains(&"fn_call_start".into()));
    }
}
