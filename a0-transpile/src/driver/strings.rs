//! The compiler's functions on a string.

use crate::diagnostic::Diagnostic;
use crate::diagnostic::error::Error;
use crate::driver::module;
use crate::emit::print;
use crate::format::format_source;
use crate::source::{Source, stack};
use crate::syntax;
use quote::quote;

/// What errors call a program that came from a string.
const FILE: &str = "<source>";

/// Checks a program's syntax and names, as `a0 check` does. It reads no file, so `import` is a mistake.
///
/// # Errors
///
/// Every mistake that was found.
///
/// ```
/// assert!(a0_transpile::check("return 1 + 2").is_ok());
/// assert!(a0_transpile::check("1 + 2").unwrap_err().to_string().starts_with("error[E_NO_RETURN]"));
/// ```
pub fn check(source: &str) -> Result<(), Error> {
    on(source, |source| syntax::parse(source).and_then(module::checked_alone).map(drop))
}

/// Lays a program out as `a0 fmt` does, keeping its comments.
///
/// # Errors
///
/// The mistakes of syntax. Names are not checked.
///
/// ```
/// assert_eq!(a0_transpile::format("return{a:(1+2)} # three")?, "return { a: 1 + 2 } # three\n");
/// # Ok::<(), a0_transpile::Error>(())
/// ```
pub fn format(source: &str) -> Result<String, Error> {
    on(source, format_source)
}

/// Compiles a program to the text of a Rust module, which needs the crate `a0-runtime`.
///
/// The module's `run` takes a `&Host`, then a `&Value` for each declared input.
///
/// # Errors
///
/// Every mistake that [`check`] finds.
///
/// ```
/// let rust = a0_transpile::transpile("input { price } return price * 2")?;
/// assert!(rust.contains("pub fn run("));
/// # Ok::<(), a0_transpile::Error>(())
/// ```
pub fn transpile(source: &str) -> Result<String, Error> {
    let options = module::hosted(quote!(::a0_runtime), FILE);
    let items = on(source, |source| {
        let program = syntax::parse(source).and_then(module::checked_alone).and_then(module::runnable)?;
        Ok(module::module_items(&program, FILE, &options))
    })?;
    print::print(items).map(|rust| super::guards::guarded(&rust, "::a0_runtime")).map_err(Error::invalid_rust)
}

fn on<T>(text: &str, work: impl FnOnce(&Source) -> Result<T, Vec<Diagnostic>>) -> Result<T, Error> {
    let source = Source::new(text);
    stack::with_room(|| work(&source)).map_err(|diagnostics| Error::in_source(FILE, &source, diagnostics))
}
