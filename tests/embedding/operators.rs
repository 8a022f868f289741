//! Each operator on Rust's tokens, and whether its right side ran.

use crate::shown;
use a0_macros::a0;
use a0_runtime::{Host, Value};
use std::sync::atomic::{AtomicBool, Ordering};

/// Each row is an expression in which `side {}` gives 7, its result, and whether `side` ran.
macro_rules! table {
    ($($name:ident: $(($($expression:tt)*) => $result:literal, $ran:literal;)*)*) => {$(
        #[test]
        #[allow(deprecated, reason = "some rows leave `side` unused")]
        fn $name() {$(
            let ran = AtomicBool::new(false);
            let host = Host::new().tool("probe.side", |_: &Value| {
                ran.store(true, Ordering::Relaxed);
                Ok(7.into())
            });
            let result = a0! { with host;
                tools { probe.side: "read" }
                cap { probe.side: true }
                fn side {} { return call? probe.side {} }
                return $($expression)*
            };
            let found = (shown(result), ran.load(Ordering::Relaxed));
            assert_eq!(found, ($result.into(), $ran), "{}", stringify!($($expression)*));
        )*}
    )*};
}

table! {
    and:
        (0 && side {}) => "0", false;
        (1 && side {}) => "7", true;
        (0 & side {}) => "false", true;
        (1 & side {}) => "true", true;
    or:
        ("a" || side {}) => r#""a""#, false;
        ("" || side {}) => "7", true;
        (1 | side {}) => "true", true;
    defaults:
        (false ?? side {}) => "false", false;
        (null ?? side {}) => "7", true;
        (0 ?: side {}) => "0", false;
        (null ?: side {}) => "7", true;
    conditional:
        (1 ? 2 : side {}) => "2", false;
        (0 ? side {} : 2) => "2", false;
        (0 ? 2 : side {}) => "7", true;
    prefixes:
        (!side {}) => "false", true;
        (?side {}) => "true", true;
        (!!-side {}) => "true", true;
    comparisons:
        (7 == side {}) => "true", true;
        (7 != side {}) => "false", true;
        (7 < side {}) => "false", true;
        (7 <= side {}) => "true", true;
        (8 > side {}) => "true", true;
        (6 >= side {}) => "false", true;
        (8<-side {}) => "false", true;
    membership:
        (7 in [side {}]) => "true", true;
        (7 !in [side {}]) => "false", true;
        (7 in 1..side {}) => "false", true;
        (7 in 1..=side {}) => "true", true;
        (0 !in 1.5..side {}) => "true", true;
        (2 in 1..3) => "true", false;
    fields_and_literals:
        ((null ?? { "a b": 1, c: side {} }).c) => "7", true;
        ({ a: { b: 1e3 } }.a.b) => "1000", false;
}

#[test]
#[expect(deprecated, reason = "the compiler sees that one fails")]
fn a_string_with_values_has_rusts_escapes_and_exact_spans() {
    let names = ["Ada"];
    let text = a0! { let names = $names return $"\u{e9}\x41{{{names[0]}}} {len { in: \"ab\" }}\
    !" };
    assert_eq!(text.unwrap(), a0_runtime::Value::from("éA{Ada} 2!"));
    let (column, error) = (column!(), a0! { return $"é {null.a}" }.unwrap_err());
    assert_eq!(
        error.span().map(|span| (span.start_column - column, span.end_column - column)),
        Some((29, 35))
    );
}
