//! What is visited of a Rust value, and how often.

use crate::shown;
use a0_macros::{Fields, a0};
use a0_runtime::{Budget, Code, Host};
use serde::{Serialize, Serializer};
use std::cell::Cell;

/// A 1 that counts its conversions.
#[derive(Default)]
struct Watched(Cell<u32>);

impl Serialize for Watched {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.set(self.0.get() + 1);
        serializer.serialize_u8(1)
    }
}

#[derive(Default, Serialize)]
struct Plain {
    read: Watched,
    unread: Watched,
}

#[derive(Default, Serialize, Fields)]
struct Derived {
    read: Watched,
    unread: Watched,
    rows: [Plain; 2],
    sizes: [u8; 3],
    inner: Inner,
}

#[derive(Default, Serialize, Fields)]
struct Inner {
    serial: u128,
}

#[test]
fn a_name_is_converted_once_and_only_where_it_is_read() {
    let plain = Plain::default();
    let result = a0! { return for { in: [1, 2], as: "n" } { return n + $plain.read + $plain.read } };
    assert_eq!((shown(result), plain.read.0.get(), plain.unread.0.get()), ("[3,4]".into(), 1, 0));

    let derived = Derived::default();
    let result = a0! {
        return for { in: $derived.rows, as: "row" } { return row.read + $derived.read + sum { in: $derived.rows, by: "read" } }
    };
    let visits = [&derived.read, &derived.unread, &derived.rows[1].read, &derived.rows[1].unread];
    assert_eq!((shown(result), visits.map(|watched| watched.0.get())), ("[4,4]".into(), [1, 0, 1, 0]));
}

#[test]
fn a_field_that_cannot_be_converted_ends_the_run_before_it_starts() {
    let derived = Derived { inner: Inner { serial: u128::MAX }, ..Derived::default() };
    assert_eq!(shown(a0! { return $derived.sizes }), "[0,0,0]");
    let error =
        a0! { return try { return $derived.inner.serial } catch { _error } { return 0 } }.unwrap_err();
    assert_eq!(error.details().unwrap()["path"].as_str(), Some("inner.serial"));
}

#[test]
fn a_sum_in_place_counts_its_rounds() {
    let derived = Derived { sizes: [1, 2, 3], ..Derived::default() };
    let under = |rounds| {
        let host = Host::new().budget(Budget::new().max_iterations(rounds));
        a0! { with host; return sum { in: $derived.sizes, by: size => size * 2 } }
    };
    assert_eq!((shown(under(3)), under(2).unwrap_err().code()), ("12".into(), Code::Budget));
}

#[test]
fn two_macros_may_each_bring_a_variable_of_one_name() {
    macro_rules! beside_own {
        ($($theirs:tt)*) => {{
            let number = 1;
            a0! { return [$number, $($theirs)*] }
        }};
    }
    let number = 2;
    assert_eq!(shown(beside_own!($number)), "[1,2]");
}
