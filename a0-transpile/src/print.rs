//! From generated tokens to the text of a Rust file.

use proc_macro2::TokenStream;

/// `syn` and `prettyplease` recurse, with large frames in a debug build, and so does dropping their tree.
const STACK: usize = 512 << 20;

/// Lays out the items of a Rust file.
///
/// # Errors
///
/// If they are not valid Rust, which is a fault of the compiler.
pub fn print(items: TokenStream) -> Result<String, syn::Error> {
    stacker::grow(STACK, || {
        let mut file: syn::File = syn::parse2(items)?;
        // `prettyplease` leaves no blank line between items, so each is laid out alone.
        let items = std::mem::take(&mut file.items).into_iter().map(|item| {
            file.items = vec![item];
            let text = prettyplease::unparse(&file);
            file.attrs.clear();
            text
        });
        Ok(items.collect::<Vec<_>>().join("\n"))
    })
}
