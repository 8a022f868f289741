//! `a0!` fits wherever an expression does, and shares no name with the Rust around it.

use crate::shown;
use a0_macros::a0;
use a0_runtime::{Error, Host, Value};
use std::task::{Context, Poll, Waker};

#[test]
fn a0_names_do_not_capture_rust_names() {
    let (x, host, run, value_0, program, a0) = (1, 2, 3, 4, 5, 6);
    let result = a0! {
        let x = 10
        let host = 20
        fn run { value_0, program } { return value_0 + program + $value_0 }
        return [x, $x, host, $host, run { value_0: 30, program: 40 }, $run, $(program + a0)]
    };
    assert_eq!(shown(result), "[10,1,20,2,74,3,11]");
}

#[test]
#[expect(
    dead_code,
    unused_macros,
    non_snake_case,
    non_camel_case_types,
    reason = "they are there to be captured"
)]
fn rust_names_do_not_capture_generated_ones() {
    struct Value;
    struct Result;
    struct f64;
    mod rt {}
    mod std {}
    mod a0_runtime {}
    mod a0 {
        pub const LIMIT: u8 = 2;
    }
    fn Ok() {}
    const PROGRAM: () = ();
    macro_rules! vec {
        () => {};
    }
    let result = a0! { return for { in: [1, 2], as: "n" } { return try { return n * $(a0::LIMIT) } catch { e } { return e } } };
    assert_eq!(shown(result), "[2,4]");
}

#[test]
fn keywords_of_rust_are_names_of_a0() {
    let r#type = "outer";
    let result = a0! {
        let self = 1 let Self = 2 let crate = 3 let type = 4 let gen = 5 let Ok = 6 let _ = 7
        fn impl { async } { return { struct: async } }
        return [self, Self, crate, type, gen, Ok, _, impl { async: 8 }, $r#type]
    };
    assert_eq!(shown(result), r#"[1,2,3,4,5,6,7,{"struct":8},"outer"]"#);
}

#[test]
fn it_works_in_a_closure_and_a_generic_function() {
    fn count<T: serde::Serialize>(items: &[T]) -> Result<Value, Error> {
        a0! { return len { in: $items } }
    }
    let doubled = [1, 2].map(|n| shown(a0! { return $n * 2 }));
    assert_eq!(doubled, ["2", "4"]);
    assert_eq!([shown(count(&["a"])), shown(count(&[1.5, 2.5]))], ["1", "2"]);
}

#[test]
fn it_works_in_an_async_function_that_is_sent_to_another_thread() {
    async fn next(n: u32) -> Result<Value, Error> {
        let first = a0! { return $(std::future::ready(n).await) + 1 }?;
        std::future::ready(()).await;
        a0! { return $first + 1 }
    }
    let mut future = Box::pin(next(1));
    let poll = std::thread::spawn(move || future.as_mut().poll(&mut Context::from_waker(Waker::noop())));
    assert_eq!(poll.join().unwrap().map(shown), Poll::Ready("3".into()));
}

#[test]
fn it_works_in_the_body_of_a_macro() {
    macro_rules! scaled {
        ($host:expr, $name:ident, $factor:literal, $value:expr, $($rest:tt)*) => {{
            let local = 100;
            a0! { with $host; let $name = $value * $factor + $local return { $name: $($rest)* } }
        }};
    }
    macro_rules! passed {
        ($dollar:tt $name:ident) => {
            a0! { return $dollar $name - -1 }
        };
    }
    let local = 1;
    assert_eq!(shown(scaled!(Host::new(), total, -2, 1 + 2, total + $local)), r#"{"total":95}"#);
    assert_eq!(shown(passed!($local)), "2");
}
