//! Hints for names that are not in scope.

use super::Checker;
use super::scope::Namespace;
use crate::builtins::{self, Function, TOOLS};
use crate::diagnostic::{nearest, quoted};
use crate::syntax::ast::{ExpressionKind, Name, Statement, StatementKind};
use crate::syntax::tool_keyword;

/// Each suggestion looks at every name in scope, so their number is bounded to keep checking linear.
const MOST_SUGGESTIONS: usize = 100;

impl<'a> Checker<'a> {
    pub(super) fn did_you_mean<'b>(
        &self,
        name: &str,
        known: impl IntoIterator<Item = &'b str>,
    ) -> Option<String> {
        let near = (self.errors.len() < MOST_SUGGESTIONS).then(|| nearest(name, known))??;
        Some(format!("did you mean {}?", quoted(near)))
    }

    pub(super) fn for_variable(&self, name: &'a str, field: Option<&Name>) -> String {
        if self.scopes.find(Namespace::Functions, name).is_some() {
            return format!(
                "functions are not values: call it as `{name} {{ … }}`, or name a callback as `fn: \"{name}\"`"
            );
        }
        // jq calls `length` without arguments.
        let function = builtins::function(if name == "length" { "len" } else { name }).map(|function| {
            format!("it is a function: write `{}`, or `value |> {}`", signature(function), function.name)
        });
        foreign_word(name)
            .or_else(|| field.and_then(|field| lacking(&format!("{name}.{}", field.text))))
            .map(str::to_owned)
            .or_else(|| self.out_of_scope(Namespace::Variables, name))
            .or(function)
            .or_else(|| {
                self.did_you_mean(
                    name,
                    self.scopes.names(Namespace::Variables).chain(["true", "false", "null", "return"]),
                )
            })
            .or_else(|| module(name))
            .unwrap_or_else(|| {
                format!("bind it first with `let {name} = …`, or write `\"{name}\"` for a string")
            })
    }

    pub(super) fn for_function(&self, name: &'a str, is_piped: bool) -> String {
        if let Some(effect) =
            self.declared.tools.get(name).copied().or(builtins::tool(name).map(|tool| tool.effect))
        {
            return format!("it is a tool: write `{} {name} {{ … }}`", tool_keyword(effect));
        }
        if matches!(name, "input" | "export" | "tools" | "rules") {
            return format!("the `{name}` header comes before the first statement, and is not empty");
        }
        if self.scopes.find(Namespace::Variables, name).is_some() {
            if is_piped {
                return "it is a variable, and a stage of a pipe is a function".to_owned();
            }
            return "it is a variable, but a name before `{` is a call, even across lines; put the record in parentheses".to_owned();
        }
        if let Some((value, method)) = name.rsplit_once('.')
            && self.scopes.find(Namespace::Variables, value.split('.').next().unwrap_or(value)).is_some()
        {
            let function = builtins::function(method)
                .or_else(|| synonym(method))
                .map_or(method, |function| function.name);
            return format!("there are no methods; write `{value} |> {function} {{ … }}`");
        }
        let known = self
            .scopes
            .names(Namespace::Functions)
            .chain(builtins::functions().map(|function| function.name));
        let synonym = || synonym(name).map(|function| format!("did you mean `{}`?", signature(function)));
        self.out_of_scope(Namespace::Functions, name)
            .or_else(synonym)
            .or_else(|| missing_function(name).map(str::to_owned))
            .or_else(|| self.did_you_mean(name, known))
            .unwrap_or_else(|| {
                "declare it with `fn` before this call; `a0 help stdlib` lists the built-in functions"
                    .to_owned()
            })
    }

    pub(super) fn for_callback(&self, name: &'a str) -> String {
        if let Some(function) = builtins::function(name) {
            return format!(
                "only a function of the program is passed by name; write `fn: x => x |> {}`",
                function.name
            );
        }
        self.out_of_scope(Namespace::Functions, name)
            .or_else(|| self.did_you_mean(name, self.scopes.names(Namespace::Functions)))
            .unwrap_or_else(|| "declare it with `fn` before this call".to_owned())
    }

    fn out_of_scope(&self, namespace: Namespace, name: &'a str) -> Option<String> {
        let line = self.scopes.find_closed(namespace, name)?.span.site()[0];
        Some(format!("the one on line {line} is visible only inside its block"))
    }
}

/// The hint for a statement after a `return`, when it is a word that another language would use as an operator.
pub fn after_return(next: &Statement) -> Option<&'static str> {
    let StatementKind::Expression { value, .. } = &next.kind else { return None };
    let ExpressionKind::Variable(word) = &value.kind else { return None };
    foreign_word(word)
}

fn foreign_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "True" | "TRUE" => "write `true`",
        "False" | "FALSE" => "write `false`",
        "None" | "nil" | "undefined" | "NULL" | "Null" => "write `null`",
        "and" => "the operator is `&&`, and the function is `and { a, b }`",
        "or" => "the operator is `||`, and the function is `or { a, b }`",
        "not" => "the operator is `!`, and the function is `not { in }`",
        "call" => "a tool is called as `call? tool.name { argument: value }`",
        "print" | "println" | "console" | "echo" => "a program's output is the value that it returns",
        "throw" | "raise" => "fail with `assert { that: false, msg: \"…\" }`, or return `{ err: … }`",
        "break" | "continue" => {
            "`filter` chooses items, `find` stops at the first, and `loop` ends when its `while` fails"
        }
        "export" => "a module starts with the header `export { name, … }`",
        "require" | "include" => "write `import \"./file.a0\" as name` before the first statement",
        _ => return None,
    })
}

/// The way to do what a function of other languages does.
fn missing_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "format" | "sprintf" | "printf" => "a string with values in it is `$\"Hi {name}\"`",
        "first" | "last" | "head" | "nth" | "at" => {
            "write `xs[0]` for the first item, and `xs[-1]` for the last"
        }
        "take" | "drop" | "limit" | "tail" => "write `slice { in: xs, from: 0, to: 5 }`",
        "max" => {
            "`math.max { in }` gives the largest number, and `max_by { in, by }` the item with the largest key"
        }
        "min" => {
            "`math.min { in }` gives the smallest number, and `min_by { in, by }` the item with the smallest key"
        }
        "median" | "percentile" => "write `quantile { in: xs, at: 0.5 }`",
        _ => return foreign_word(name).or_else(|| lacking(name)),
    })
}

/// The hint for a function of other languages that A0 has nothing like, and whose nearest name would mislead.
#[must_use]
pub fn lacking(name: &str) -> Option<&'static str> {
    let name = name.to_ascii_lowercase();
    let (family, last) = name.rsplit_once('.').unwrap_or(("", &name));
    Some(match (family, last) {
        ("random" | "uuid", _)
        | (
            "" | "math" | "crypto",
            "random" | "rand" | "randint" | "randomuuid" | "shuffle" | "uuid" | "uuid4",
        ) => {
            "there is none, since nothing in A0 is random: pass such a value as an input, or derive it with `hash.sha256`"
        }
        (
            "" | "math",
            "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "atan2" | "sinh" | "cosh" | "tanh",
        ) => "there is none, since A0 has no trigonometry",
        ("math", "pi") => "there is none: write `3.141592653589793`",
        ("math", "log2" | "log10" | "ln") => {
            "there is none: write `math.log { in: x, base: 10 }`, or no `base` for e"
        }
        ("" | "hash", "md5" | "sha1" | "sha224" | "sha384" | "sha512" | "crc32") => {
            "there is none: the only digest is `hash.sha256`"
        }
        ("", "to_yaml") => "there is none, but every reader of YAML takes what `to_json` gives",
        ("parse", "xml" | "html" | "toml" | "ini") => {
            "there is none: `a0 help parse` lists the formats that can be read"
        }
        _ => return None,
    })
}

/// The way to do what a tool of this name would.
pub fn missing_tool(name: &str) -> Option<String> {
    let Some(method) = name.strip_prefix("http.") else { return lacking(name).map(str::to_owned) };
    ["post", "put", "patch", "delete", "head"]
        .contains(&method)
        .then(|| format!("write `do http.request {{ method: \"{}\", url: … }}`", method.to_uppercase()))
}

/// The way to do what an argument that `callee` lacks would.
pub fn missing_argument(callee: &str, name: &str) -> Option<&'static str> {
    Some(match (callee, name) {
        ("sort", "desc" | "descending" | "reverse" | "order") => "for descending order, add `|> reverse`",
        ("http.get", "query" | "params" | "method" | "body" | "json" | "form") => {
            "`do http.request { method, url }` also takes `query`, `body`, `json` and `form`"
        }
        _ => return None,
    })
}

/// The function that other languages call `name`.
fn synonym(name: &str) -> Option<&'static Function> {
    builtins::function(match name {
        "length" | "size" => "len",
        "push" => "append",
        "includes" | "has" => "contains",
        "fold" => "reduce",
        "select" | "where" => "filter",
        "some" => "any",
        "every" => "all",
        "sorted" | "sort_by" => "sort",
        "to_entries" | "items" | "Object.entries" => "entries",
        "Object.keys" => "keys",
        "del" | "delete" => "omit",
        "avg" | "average" => "mean",
        "substring" | "substr" => "slice",
        "Number" | "tonumber" | "int" | "float" | "parseInt" | "parseFloat" => "to_number",
        "String" | "tostring" | "toString" | "toFixed" => "to_string",
        "toLowerCase" | "ascii_downcase" | "downcase" => "str.lower",
        "toUpperCase" | "ascii_upcase" | "upcase" => "str.upper",
        "split" => "str.split",
        "replace" => "str.replace",
        "strip" => "str.trim",
        "JSON.stringify" | "json.dumps" | "tojson" => "to_json",
        "flatten" => "flat",
        "distinct" | "dedup" | "unique_by" => "unique",
        "json.parse" | "json.loads" | "fromjson" | "JSON.parse" | "parse_json" => "parse.json",
        _ => return None,
    })
}

/// For `str.split(x)`, which reads as a field of the variable `str`.
fn module(name: &str) -> Option<String> {
    let is_inside = |path: &str| path.split_once('.').is_some_and(|(first, _)| first == name);
    if let Some(function) = builtins::functions().find(|function| is_inside(function.name)) {
        return Some(format!(
            "a function takes a record of named arguments, as in `{}`",
            signature(function)
        ));
    }
    let tool = TOOLS.iter().find(|tool| is_inside(tool.name))?;
    Some(format!("a tool is called as in `{} {} {{ … }}`", tool_keyword(tool.effect), tool.name))
}

fn signature(function: &Function) -> String {
    let arguments: Vec<String> =
        function.parameters.iter().map(|parameter| format!("{}: …", parameter.name)).collect();
    format!("{} {{ {} }}", function.name, arguments.join(", "))
}
