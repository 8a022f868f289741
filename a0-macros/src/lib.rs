//! Macros that compile A0, a small scripting language over JSON values, to Rust in place.
//!
//! [`a0!`] holds a program inline, and [`include_a0!`] makes a module of a file. Nothing is parsed at run
//! time. The crate that uses them also depends on `a0-runtime`, under any name.

mod fields;

use a0_transpile::__private::{expand_include, expand_inline};
use proc_macro::TokenStream;
use proc_macro_crate::{Error, FoundCrate, crate_name};
use quote::quote;
use std::path::PathBuf;

/// Runs an inline A0 program, and gives a `Result<Value, Error>`.
///
/// `$name` and `$(expression)` borrow Rust values. Each is evaluated once, in order, before the program
/// runs. A `Value` is used as it is, and anything else goes through `serde::Serialize`.
///
/// ```
/// use a0_macros::a0;
///
/// let (prices, limit) = ([80, 250, 120], 100);
/// let result = a0! {
///     // Comments and string escapes are Rust's.
///     let large = filter { in: $prices, as: "price" } { return price > $limit }
///     return { large: large, next: $(limit + 1) }
/// }?;
/// assert_eq!(result.to_string(), r#"{"large":[250,120],"next":101}"#);
/// # Ok::<(), a0_runtime::Error>(())
/// ```
///
/// `with host;` at the start runs the program under a `Host`. Without one, no capability is allowed.
/// The program may also be one string literal, which holds any A0 text but no `$`.
///
/// ```
/// use a0_macros::a0;
/// use a0_runtime::{Host, Value};
///
/// let host = Host::new().tool("clock.hour", |_: &Value| Ok(9.into()));
/// let open = a0!(with host; r#"
///     tools { clock.hour: "read" }
///     cap { clock.hour: true }
///     return (call? clock.hour {}) in 8..18 # office hours
/// "#)?;
/// assert_eq!(open, Value::from(true));
/// # Ok::<(), a0_runtime::Error>(())
/// ```
///
/// With `async with host;`, it gives a future of that result, and the program can call a `Host::async_tool`. The
/// future is `Send`, and borrows only the host.
///
/// The names of an `input` header are `null` here. [`include_a0!`] makes them parameters.
#[proc_macro]
pub fn a0(input: TokenStream) -> TokenStream {
    with_runtime(|runtime| expand_inline(input.into(), &runtime, &root()))
}

/// Compiles an `.a0` file to a module: `include_a0!(pub mod name = "path");`.
///
/// The path starts at the folder of the crate's `Cargo.toml`. The module's `run` takes a `&Host`, then a
/// `&Value` for each declared input. Its `call` takes and gives Rust's own types, through serde, and converts
/// only what the program reads. With `async mod`, both are async. Editing the file rebuilds the crate.
///
/// ```
/// use a0_runtime::{Host, Value};
///
/// // input { name }
/// // return "Hello, " + name
/// a0_macros::include_a0!(mod greeting = "samples/greeting.a0");
///
/// assert_eq!(greeting::run(&Host::new(), &Value::from("Ada"))?, Value::from("Hello, Ada"));
/// assert_eq!(greeting::call::<String>(&Host::new(), "Ada")?, "Hello, Ada");
/// # Ok::<(), a0_runtime::Error>(())
/// ```
#[proc_macro]
pub fn include_a0(input: TokenStream) -> TokenStream {
    with_runtime(|runtime| expand_include(input.into(), runtime, &root()))
}

/// Lets [`a0!`] check the names of a struct's fields, and read them where they lie.
///
/// It goes beside `#[derive(serde::Serialize)]`, whose attributes it follows, and never beside a `Serialize`
/// that is written out. An enum without data, and a wrapper of one number or string, may derive it too.
///
/// ```
/// use a0_macros::{Fields, a0};
///
/// #[derive(serde::Serialize, Fields)]
/// #[serde(rename_all = "camelCase")]
/// struct Order { total_cents: u64 }
///
/// let order = Order { total_cents: 250 };
/// assert_eq!(a0! { return $order.totalCents < 1000 }?, true.into());
/// # Ok::<(), a0_runtime::Error>(())
/// ```
///
/// A field that the struct lacks is a compile error.
///
/// ```compile_fail,E0609
/// #[derive(serde::Serialize, a0_macros::Fields)]
/// struct User { banned: bool }
///
/// let user = User { banned: true };
/// let allowed = a0_macros::a0! { return !$user.baned };
/// ```
#[proc_macro_derive(Fields)]
pub fn derive_fields(input: TokenStream) -> TokenStream {
    with_runtime(|runtime| fields::expand(input.into(), &runtime))
}

fn root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// Expands with the runtime's path, by the name that the calling crate's manifest gives it.
fn with_runtime(expand: impl FnOnce(proc_macro2::TokenStream) -> proc_macro2::TokenStream) -> TokenStream {
    let renamed = match crate_name("a0-runtime") {
        Ok(FoundCrate::Name(name)) => name.parse().ok(),
        Err(Error::CrateNotFound { .. }) => {
            let message = "A0 programs need the crate `a0-runtime`: add it to `[dependencies]` in Cargo.toml, \
                from the same place as `a0-macros`";
            return quote!(::core::compile_error! { #message }).into();
        }
        Ok(FoundCrate::Itself) | Err(_) => None,
    };
    let name = renamed.unwrap_or_else(|| quote!(a0_runtime));
    expand(quote!(::#name)).into()
}
