//! JSON in a string.

use crate::error::{Error, Result};
use crate::json::{self, Layout, Projection};
use crate::stdlib::arguments::{flag, string};
use crate::stdlib::mistakes::discreet;
use crate::value::Value;

/// `parse.json`.
pub fn parse_json(text: &Value) -> Result<Value> {
    parse_json_with(text, &Projection::All)
}

/// `parse.json`, where the program reads only a part of the result.
pub fn parse_json_with(text: &Value, projection: &Projection) -> Result<Value> {
    let text = string("parse.json", "in", text)?;
    json::read(text, projection).map_err(|failure| {
        failure.into_error(|mut syntax| {
            syntax.problem = discreet(text, &syntax.problem).to_string();
            Error::function("parse.json", format_args!("got invalid JSON {syntax}"))
        })
    })
}

/// `to_json`.
#[inline]
pub fn to_json(value: &Value, pretty: &Value) -> Result<Value> {
    let layout = if flag("to_json", "pretty", pretty)? { Layout::Indented } else { Layout::Compact };
    Ok(Value::text(&json::to_string(value, layout)?))
}
