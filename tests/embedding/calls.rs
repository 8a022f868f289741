//! `call`, which takes and gives Rust's own types.

use a0_macros::{Fields, include_a0};
use a0_runtime::{Code, Host};
use serde::{Deserialize, Serialize};

include_a0!(mod discount = "embedding/rules/discount.a0");
include_a0!(mod shipping = "embedding/rules/shipping.a0");

/// No `Value` can hold it.
const VAST: u128 = u128::MAX;

#[derive(Serialize, Fields)]
#[serde(rename_all = "camelCase")]
struct Order {
    total_cents: u128,
    serial: u128,
}

#[test]
fn only_a_field_that_is_read_can_fail() {
    let call = |total_cents| discount::call::<u64>(&Host::new(), &Order { total_cents, serial: VAST });
    assert_eq!(call(250).unwrap(), 25);
    assert_eq!(call(VAST).unwrap_err().details().unwrap()["path"].as_str(), Some("totalCents"));
}

#[test]
fn a_result_that_does_not_fit_is_an_error() {
    let error = discount::call::<u64>(&Host::new(), &Order { total_cents: 255, serial: 0 }).unwrap_err();
    assert_eq!(error.code(), Code::Type);
}

#[test]
fn a_failed_conversion_names_the_input_or_the_return() {
    let source = include_str!("rules/discount.a0");
    for (total_cents, word) in [(VAST, "input"), (255, "return")] {
        let error = discount::call::<u64>(&Host::new(), &Order { total_cents, serial: 0 }).unwrap_err();
        let span = error.span().unwrap();
        assert_eq!(span.file, "embedding/rules/discount.a0");
        assert!(source.lines().nth(span.start_line as usize - 1).unwrap().starts_with(word), "{error}");
    }
}

#[test]
fn each_input_has_its_own_type() {
    #[derive(Serialize)]
    struct Parcel {
        grams: u32,
        serial: u128,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Quote {
        count: u8,
        cost: u32,
    }
    let parcels = [200, 300].map(|grams| Parcel { grams, serial: VAST });
    let quote: Quote = shipping::call(&Host::new(), &parcels[..], &0.5).unwrap();
    assert_eq!(quote, Quote { count: 2, cost: 250 });
}
