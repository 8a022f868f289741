//! The laws of the JSON reader and writer.

use a0_runtime::__private::{Projection, stdlib};
use a0_runtime::Value;
use serde_json::Value as Theirs;

static INNER: Projection = Projection::Fields(&[("a", Projection::All)]);
static NARROW: Projection = Projection::Fields(&[("a", Projection::All), ("b", Projection::Items(&INNER))]);

/// The reader agrees with `serde_json`, a projection changes nothing that it keeps, and what is
/// written reads back the same.
pub fn json(text: &str) {
    let ours = text.parse::<Value>();
    let narrow = stdlib::parse_json_with(&text.into(), &NARROW);
    assert_eq!(ours.is_ok(), narrow.is_ok(), "{text}");
    match (&ours, serde_json::from_str::<Theirs>(text.strip_prefix('\u{feff}').unwrap_or(text))) {
        (Ok(ours), Ok(theirs)) => assert!(agree(ours, &theirs), "{text} gave {ours}"),
        (Err(error), Ok(_)) => panic!("{text}: {error}"),
        (Ok(_), Err(error)) => {
            // We read lone surrogates, deeper nesting, and numbers that round to infinity.
            let stricter = ["surrogate", "end of hex escape", "recursion limit", "number out of range"];
            assert!(stricter.iter().any(|reason| error.to_string().contains(reason)), "{text}: {error}");
        }
        (Err(_), Err(_)) => {}
    }
    let (Ok(ours), Ok(narrow)) = (ours, narrow) else { return };
    assert_eq!([&ours["a"], &ours["b"][0]["a"]], [&narrow["a"], &narrow["b"][0]["a"]], "{text}");
    let compact = ours.to_string();
    for written in [&compact, &format!("{ours:#}")] {
        assert_eq!(written.parse::<Value>().unwrap().to_string(), compact);
    }
}

/// Whether both hold the same data, whatever the order of their keys.
pub fn agree(ours: &Value, theirs: &Theirs) -> bool {
    match theirs {
        Theirs::Null => ours.is_null(),
        Theirs::Bool(boolean) => ours.as_bool() == Some(*boolean),
        Theirs::String(text) => ours.as_str() == Some(text),
        Theirs::Number(number) => match (number.as_u64(), number.as_i64()) {
            (Some(whole), _) => ours.as_u64() == Some(whole),
            (_, Some(whole)) => ours.as_i64() == Some(whole),
            _ => ours.as_f64() == number.as_f64(),
        },
        Theirs::Array(items) => ours.as_list().is_some_and(|own| {
            own.len() == items.len() && own.iter().zip(items).all(|(own, item)| agree(own, item))
        }),
        Theirs::Object(fields) => ours.as_record().is_some_and(|own| {
            own.len() == fields.len()
                && fields.iter().all(|(key, field)| own.get(key).is_some_and(|own| agree(own, field)))
        }),
    }
}
