//! The host that a request describes.

use super::exchange;
use crate::error::{Code, Error, Result};
use crate::host::{Budget, Host, ToolError};
use crate::run::Program;
use crate::value::{Kind, Record, Value};

/// Whatever it does not know is an error, because a misspelt budget would be no limit.
pub fn host(request: &Value, program: &Program) -> Result<Host<'static>> {
    let mut host = Host::new().on_log(exchange::log);
    for (name, field) in request.as_record().ok_or_else(|| malformed("must be a record"))?.iter() {
        match (name, field.kind()) {
            ("inputs", Kind::Record) | ("tools", Kind::List) => {}
            ("budget", Kind::Record) => host = host.budget(budget(field)?),
            _ => {
                let known = "`inputs` and `budget`, which are records, and `tools`, a list";
                return Err(malformed(&format!(
                    "takes {known}, but got {} as `{name}`",
                    field.kind().described()
                )));
            }
        }
    }
    let offered = request["tools"].as_list().unwrap_or_default();
    let is_offered = |name: &&str| offered.iter().any(|tool| tool.as_str() == Some(name));
    let names = program.capabilities.iter().copied().filter(is_offered);
    Ok(names.fold(host, |host, name| host.tool(name, move |arguments| call(name, arguments))))
}

fn budget(fields: &Value) -> Result<Budget> {
    fields.as_record().into_iter().flat_map(Record::iter).try_fold(Budget::new(), |budget, (name, limit)| {
        let field = |limit| Budget::from_header(&[(name, limit)]);
        match limit.as_u64() {
            _ if field(0) == Budget::new() => Err(malformed(&format!("names `{name}`, which is no budget"))),
            Some(limit) => Ok(budget.tightened(field(limit))),
            None => Err(malformed(&format!("needs a whole number from 0 up as `{name}`"))),
        }
    })
}

fn call(name: &str, arguments: &Value) -> std::result::Result<Value, ToolError> {
    let call = Value::from_iter([("tool", Value::from(name)), ("args", arguments.clone())]);
    let answer = exchange::call_tool(&call).map_err(|error| ToolError::from(error.message()))?;
    match (answer.get("ok"), answer["err"].as_str()) {
        (Some(result), None) => Ok(result.clone()),
        (_, message) => Err(message.unwrap_or("the answer has neither `ok` nor a string as `err`").into()),
    }
}

fn malformed(fault: &str) -> Error {
    Error::new(Code::Io, format!("the request {fault}"))
}
