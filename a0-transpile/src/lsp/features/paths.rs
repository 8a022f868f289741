//! Paths such as `order.items[0].price` among tokens, and their types.

use crate::analyse::Description;
use crate::builtins::Kinds;
use crate::lsp::mending::Types;
use crate::syntax::token::{Kind, KindSet, Token};

/// The innermost bracket that is open before the token at `at`.
pub fn opener(tokens: &[Token], at: usize) -> Option<usize> {
    let mut depth = 0;
    tokens[..at].iter().rposition(|token| {
        depth += i32::from(KindSet::CLOSER.has(token.kind)) - i32::from(KindSet::OPENER.has(token.kind));
        depth < 0
    })
}

/// The first word of the dotted name that ends with the token at `last`.
pub fn name_start(tokens: &[Token], mut last: usize) -> usize {
    while last >= 2 && tokens[last - 1].kind == Kind::Dot && KindSet::WORD.has(tokens[last - 2].kind) {
        last -= 2;
    }
    last
}

/// The type of the path that ends with the token at `last`, if it starts with a variable.
pub fn type_of(types: &Types, tokens: &[Token], mut last: usize) -> Option<Description> {
    // From the last step to the first. An index has no key, unless it is a string.
    let mut keys: Vec<Option<&str>> = Vec::new();
    let base = loop {
        let (token, before) = (&tokens[last], tokens.get(last.wrapping_sub(1)));
        if token.kind == Kind::CloseBracket {
            let open = opener(tokens, last)?;
            keys.push(
                before.filter(|key| key.kind == Kind::String && last == open + 2).map(|key| &*key.text),
            );
            last = open.checked_sub(1 + usize::from(tokens[..open].last()?.kind.is_dot()))?;
        } else if before.is_some_and(|dot| dot.kind.is_dot()) {
            last = last.checked_sub(2)?;
            // An alias and its export are one variable.
            if let Some(imported) =
                types.at(tokens[last].span.to(token.span)).filter(|_| types.at(tokens[last].span).is_none())
            {
                break imported;
            }
            keys.push(Some(&token.text));
        } else {
            break types.at(token.span).filter(|_| token.kind == Kind::Name)?;
        }
    };
    Some(
        keys.into_iter()
            .rev()
            .fold(base.clone(), |ty: Description, key| match key {
                Some(key) => ty.field(key),
                None if ty.kinds().without(Kinds::NULL) == Kinds::LIST => ty.item(),
                None => ty.unknown(),
            })
            .at_top(),
    )
}

/// Such as `[{ id: number }] | null`.
pub fn spelt(ty: &Description) -> String {
    let field = |(key, ty): (crate::ir::Key, Description)| {
        let key = if is_word(&key) { key.to_string() } else { serde_json::Value::from(&*key).to_string() };
        format!("{key}: {}", spelt(&ty))
    };
    spelt_with(ty.kinds(), |kinds| match kinds {
        _ if ty.is_deep() => None,
        Kinds::LIST => Some(spelt(&ty.item())).filter(|item| item != "any").map(|item| format!("[{item}]")),
        Kinds::RECORD => {
            let fields: Vec<_> = ty.fields().into_iter().map(field).collect();
            (!fields.is_empty()).then(|| format!("{{ {} }}", fields.join(", ")))
        }
        _ => None,
    })
}

/// The names of the kinds, where `detail` has nothing better.
pub fn spelt_with(kinds: Kinds, detail: impl Fn(Kinds) -> Option<String>) -> String {
    if kinds == Kinds::ANY || kinds == Kinds::NONE {
        return "any".to_owned();
    }
    let [null, others @ ..] = Kinds::NAMED;
    let present = others.into_iter().chain([null]).filter(|(kind, _)| kinds.meets(*kind));
    present
        .map(|(kind, name)| detail(kind).unwrap_or_else(|| name.to_owned()))
        .collect::<Vec<_>>()
        .join(" | ")
}

/// Whether it can follow a dot.
pub fn is_word(key: &str) -> bool {
    !key.contains('.') && crate::syntax::is_path(&format!("record.{key}"))
}
