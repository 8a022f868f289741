//! The laws of paths, patches and the other updates, which work in place when they can.

use crate::json::agree;
use crate::model;
use a0_runtime::__private::{plus, stdlib};
use a0_runtime::Value;
use serde_json::{Value as Plain, json};

const PIECES: [&str; 16] = [
    "/",
    "/",
    ".",
    "[",
    "]",
    "0",
    "1",
    "a",
    "b",
    "-",
    "~0",
    "~1",
    "é",
    "[2]",
    "/0",
    "a key of over 15 bytes",
];
const OPERATIONS: [&str; 6] = ["add", "remove", "replace", "copy", "move", "test"];
/// Keeps values from doubling for ever, and within the depth that `serde_json` drops safely.
const LONGEST_JSON: usize = 600;

/// Reads `bytes` as updates of a few values that share parts. Each result is the model's, and no
/// update shows in another value.
pub fn updates(bytes: &[u8]) {
    let starts = [json!({ "a": [1, { "b": null }], "~": 2 }), json!([[], "x"]), json!("text"), json!({})];
    let mut values = starts.map(|plain| (plain.to_string().parse::<Value>().unwrap(), plain));
    let mut choices = bytes.iter().map(|&byte| usize::from(byte));
    while let (Some(action), Some(places)) = (choices.next(), choices.next()) {
        let [source, other, target] = [0, 2, 4].map(|shift| places >> shift & 3);
        let (argument, plain_argument) = values[other].clone();
        // An update of a value that is replaced by the result may find it unshared.
        let (mut ours, plain) =
            if source == target { std::mem::take(&mut values[source]) } else { values[source].clone() };
        let [path, from] = [(); 2].map(|()| path(&mut choices));
        let expected = plain.clone();
        let (found, expected) = match (action % 16, &plain, &plain_argument) {
            (0, ..) => (stdlib::get(&ours, &path.clone().into()).cloned(), Some(model::get(&plain, &path))),
            (1, ..) => (stdlib::take(&mut ours, &path.clone().into()), Some(model::get(&plain, &path))),
            (2..5, ..) => (
                stdlib::put(ours, &path.clone().into(), argument),
                Some(model::put(expected, &path, plain_argument)),
            ),
            (5..7, Plain::Array(items), _) => {
                (stdlib::append(ours, argument), Some([&items[..], &[plain_argument]].concat().into()))
            }
            (7, Plain::Array(items), Plain::Array(more)) => {
                (stdlib::concat(ours, &argument), Some([&items[..], more].concat().into()))
            }
            (5..8, Plain::String(text), _) => {
                (plus(ours, &path.clone().into()), Some((text.clone() + &path).into()))
            }
            (5..8, Plain::Object(fields), Plain::Object(more)) => (
                stdlib::merge(ours, &argument),
                Some(fields.clone().into_iter().chain(more.clone()).collect()),
            ),
            (8, ..) => (Ok(from.clone().into()), Some(from.into())),
            _ => {
                let name = OPERATIONS[action / 16 % OPERATIONS.len()];
                let fields = [
                    ("op", name.into()),
                    ("path", (&path).into()),
                    ("from", (&from).into()),
                    ("value", argument),
                ];
                (
                    stdlib::patch(ours, &[Value::from_iter(fields)].into()),
                    model::patch(expected, name, &from, &path, plain_argument),
                )
            }
        };
        assert_eq!(found.is_ok(), expected.is_some(), "{action} at {path:?} of {plain}: {found:?}");
        let result =
            found.ok().zip(expected).filter(|(_, expected)| expected.to_string().len() <= LONGEST_JSON);
        values[target] = result.unwrap_or_else(|| (plain.to_string().parse().unwrap(), plain));
        for (ours, plain) in &values {
            assert!(agree(ours, plain), "{action} at {path:?}: {ours} is not {plain}");
        }
    }
}

/// It is short, because an index pads a list to its length.
fn path(choices: &mut impl Iterator<Item = usize>) -> String {
    let length = choices.next().unwrap_or(0) % 6;
    let path: String = choices.take(length).map(|choice| PIECES[choice % PIECES.len()]).collect();
    if path.bytes().filter(u8::is_ascii_digit).count() > 3 { String::new() } else { path }
}
