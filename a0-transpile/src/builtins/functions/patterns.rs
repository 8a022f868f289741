//! Regular expressions.

use super::declaration::*;

const PATTERN: Parameter = prepared("pattern", STRING, Prepared::Pattern);

pub const FUNCTIONS: &[Function] = &[
    function("regex.test")
        .takes(&[read("in", STRING), PATTERN])
        .gives(Boolean)
        .feature("regex")
        .extension()
        .summary("Whether the pattern matches anywhere.")
        .sample(r#"regex.test { in: "ab12", pattern: r"\d+$" }"#, "true"),
    function("regex.capture")
        .takes(&[read("in", STRING), PATTERN])
        .gives(Either(&GroupsOf(1), &Value(NULL)))
        .feature("regex")
        .extension()
        .summary(
            "The groups of the first match, each under its name or else its number, and `null` if it took \
             no part; `null` without a match.",
        )
        .sample(r#"regex.capture { in: "x=1", pattern: r"(?<name>\w)=(\d)" }"#, r#"{"name":"x","2":"1"}"#),
    function("regex.find_all")
        .takes(&[read("in", STRING), PATTERN])
        .gives(ListOf(&Value(STRING)))
        .feature("regex")
        .extension()
        .summary("The text of every match.")
        .sample(r#"regex.find_all { in: "a1b22", pattern: r"\d+" }"#, r#"["1","22"]"#),
    function("regex.replace")
        .takes(&[read("in", STRING), PATTERN, prepared("to", STRING, Prepared::Replacement)])
        .gives(Value(STRING))
        .feature("regex")
        .extension()
        .summary(
            "`in` with every match replaced by `to`, where `$1` and `${name}` are groups and `$$` is a \
             dollar sign.",
        )
        .sample(r#"regex.replace { in: "x=1", pattern: r"(\w)=(\d)", to: "$2=$1" }"#, r#""1=x""#),
    function("regex.split")
        .takes(&[read("in", STRING), PATTERN])
        .gives(ListOf(&Value(STRING)))
        .feature("regex")
        .extension()
        .summary("The pieces between the matches.")
        .sample(r#"regex.split { in: "a, b,c", pattern: r",\s*" }"#, r#"["a","b","c"]"#),
];
