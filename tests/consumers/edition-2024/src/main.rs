//! The whole interface in one program, which every release must compile as it stands.
#![forbid(unsafe_code, unused_variables)]

use a0_macros::{a0, include_a0};
use a0_runtime::{Capability, Error, Host, Value};

#[derive(serde::Serialize)]
struct Order {
    id: u64,
    total: f64,
}

#[derive(serde::Deserialize)]
struct Summary {
    count: usize,
}

#[expect(deprecated, reason = "the compiler sees that one program fails")]
fn main() -> Result<(), Error> {
    // Inline. `$name` and `$(expression)` borrow Rust values, each evaluated once, before the program runs.
    let orders = a0_runtime::to_value(&[Order { id: 1, total: 250.0 }])?;
    let limit = 100;
    let result: Value = a0! {
        let large = filter { in: $orders, as: "o" } { return o.total > $limit }
        return { count: len { in: large }, next: $(limit + 1) }
    }?;
    let summary: Summary = a0_runtime::from_value(&result)?;
    assert_eq!(summary.count, 1);
    assert_eq!(result["next"].as_f64(), Some(101.0));
    assert_eq!(result.to_string(), r#"{"count":1,"next":101}"#);

    // A host grants capabilities and supplies tools. Without one, nothing is allowed.
    let host = Host::new().allow(Capability::FsRead).tool("db.query", |args: &Value| Ok(args["id"].clone()));
    let row = a0! { with host;
        tools { db.query: "read" }
        cap { db.query: true }
        return call? db.query { id: 7 }
    }?;
    assert_eq!(row, Value::from(7));

    // Any A0 text, `#` comments included, as one string literal.
    let error = a0!(r#"return "a" + 1 # don't"#).unwrap_err();
    assert_eq!((error.code().as_str(), error.exit_code()), ("E_TYPE", 4));

    // A file, relative to the crate's root, as a module. `run` takes the host, then each declared input.
    include_a0!(mod discount = "rules/discount.a0");
    let order: Value = r#"{ "total": 250 }"#.parse()?;
    println!("{:#}", discount::run(&Host::new(), &order)?);
    Ok(())
}
