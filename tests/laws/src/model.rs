//! Paths and patches written plainly from their definitions, on values that share nothing.

use serde_json::{Map, Value};

/// The pieces of a path. One of digits alone is an index.
fn pieces(path: &str) -> Vec<String> {
    let (mut dotted, mut rest) = (String::new(), path);
    while let Some((before, after)) = rest.split_once('[') {
        dotted += before;
        rest = if let Some((digits, after)) = after.split_once(']').filter(|(digits, _)| is_index(digits)) {
            dotted.extend([".", digits, "."]);
            after
        } else {
            dotted.push('[');
            after
        };
    }
    (dotted + rest).split('.').filter(|piece| !piece.is_empty()).map(String::from).collect()
}

fn is_index(piece: &str) -> bool {
    !piece.is_empty() && piece.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn get(from: &Value, path: &str) -> Value {
    let child = |level: Value, piece: String| match piece.parse::<usize>() {
        Ok(index) => level[index].clone(),
        Err(_) => level[piece].clone(),
    };
    pieces(path).into_iter().fold(from.clone(), child)
}

pub fn put(mut into: Value, path: &str, value: Value) -> Value {
    let mut level = &mut into;
    for piece in pieces(path) {
        level = if let Ok(index) = piece.parse::<usize>() {
            let mut items = level.as_array().cloned().unwrap_or_default();
            items.resize(items.len().max(index + 1), Value::Null);
            *level = items.into();
            &mut level[index]
        } else {
            *level = level.as_object().cloned().unwrap_or_else(Map::new).into();
            &mut level[piece]
        };
    }
    *level = value;
    into
}

/// One operation of RFC 6902, or nothing if it must fail.
pub fn patch(mut document: Value, operation: &str, from: &str, path: &str, value: Value) -> Option<Value> {
    let added = match operation {
        "add" => value,
        "copy" => document.pointer(from)?.clone(),
        "move" if path.starts_with(&format!("{from}/")) => return None,
        "move" => remove(&mut document, from)?,
        "remove" => return remove(&mut document, path).map(|_| document),
        "replace" => return document.pointer_mut(path).map(|target| *target = value).map(|()| document),
        _ => return (*document.pointer(path)? == value).then_some(document),
    };
    if path.is_empty() {
        return Some(added);
    }
    let (above, token) = path.rsplit_once('/')?;
    match document.pointer_mut(above)? {
        Value::Object(fields) => _ = fields.insert(key(token), added),
        Value::Array(items) => {
            let place = (0..=items.len()).rfind(|place| token == "-" || token == place.to_string())?;
            items.insert(place, added);
        }
        _ => return None,
    }
    Some(document)
}

fn remove(document: &mut Value, path: &str) -> Option<Value> {
    document.pointer(path)?;
    let Some((above, token)) = path.rsplit_once('/') else { return Some(document.take()) };
    match document.pointer_mut(above)? {
        Value::Array(items) => Some(items.remove(token.parse().ok()?)),
        record => record.as_object_mut()?.remove(&key(token)),
    }
}

fn key(token: &str) -> String {
    token.replace("~1", "/").replace("~0", "~")
}
