//! From generated tokens to the text of a Rust file.

use proc_macro2::TokenStream;
use syn::Item;

/// `syn` and `prettyplease` recurse, with large frames in a debug build, and so does dropping their tree.
const STACK: usize = 512 << 20;

/// Lays out the items of a Rust file.
///
/// # Errors
///
/// If they are not valid Rust, which is a fault of the compiler.
pub fn print(items: TokenStream) -> Result<String, syn::Error> {
    stacker::grow(STACK, || Ok(lay_out(syn::parse2::<syn::File>(items)?.items)))
}

/// `prettyplease` leaves no blank line between items, so each is laid out alone.
fn lay_out(items: Vec<Item>) -> String {
    let mut text = String::new();
    let mut was_short = false;
    for item in items {
        // Constants of one line each stand together.
        let (is_constant, laid_out) = (matches!(item, Item::Const(_) | Item::Static(_)), self::item(item));
        let is_short = is_constant && laid_out.lines().count() == 1;
        text.extend([if text.is_empty() || is_short && was_short { "" } else { "\n" }, &laid_out]);
        was_short = is_short;
    }
    text
}

fn item(mut item: Item) -> String {
    let inside = match &mut item {
        Item::Mod(module) => module.content.as_mut().map(|(_, items)| lay_out(std::mem::take(items))),
        _ => None,
    };
    let mut file: syn::File = syn::parse_quote!();
    file.items.push(item);
    let text = prettyplease::unparse(&file);
    match inside.zip(text.strip_suffix("}\n")) {
        // Literals are escaped, so none spans a line end.
        Some((inside, opening)) => {
            let indented =
                inside.split_inclusive('\n').flat_map(|line| [if line == "\n" { "" } else { "    " }, line]);
            [opening, "\n"].into_iter().chain(indented).chain(["}\n"]).collect()
        }
        None => text,
    }
}
