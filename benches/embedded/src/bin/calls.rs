//! The cost of one call of a small rule, beside Rhai's, and on a large input.

use a0_macros::a0;
use a0_runtime::Value;
use embedded::compare;
use std::error::Error;
use std::hint::black_box;

const CALLS: u32 = 300_000;
const ORDER: &str = r#"{ "id": 7, "country": "DE", "total": 250.5, "items": 3, "member": true }"#;

fn rule(order: &Value) -> Option<bool> {
    let verdict =
        a0! { return $order.total > 100 && $order.country == "DE" && ($order.member || $order.items > 5) };
    verdict.ok()?.as_bool()
}

fn calls(mut rule: impl FnMut() -> Option<bool>) {
    for _ in 0..CALLS {
        assert_eq!(black_box(rule()), Some(true));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let order: Value = ORDER.parse()?;
    let engine = rhai::Engine::new();
    let script = engine
        .compile(r#"order.total > 100.0 && order.country == "DE" && (order.member || order.items > 5)"#)?;
    let mut scope = rhai::Scope::new();
    scope.push_dynamic("order", serde_json::from_str(ORDER)?);
    compare(
        "A small rule, beside Rhai's precompiled one",
        CALLS,
        || calls(|| rule(black_box(&order))),
        || calls(|| engine.eval_ast_with_scope(&mut scope, &script).ok()),
    );

    let history = vec![ORDER; 10_000_000 / ORDER.len()].join(",");
    let large: Value = format!(r#"{}, "history": [{history}] }}"#, ORDER.trim_end_matches('}')).parse()?;
    compare(
        "The rule on a 10 MB input, beside a small one",
        CALLS,
        || calls(|| rule(black_box(&large))),
        || calls(|| rule(black_box(&order))),
    );
    Ok(())
}
