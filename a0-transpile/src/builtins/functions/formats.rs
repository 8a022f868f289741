//! Reading and writing the formats of data.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("parse.json").primitive(Primitive::ParseJson)
        .takes(&[read("in", STRING)])
        .gives(Value(ANY))
        .summary("The value of a JSON text. The last of a repeated key counts.")
        .sample(r#"parse.json { in: "[1, null]" }"#, "[1,null]"),
    function("to_json")
        .takes(&[read("in", ANY), read("pretty", BOOLEAN.or(NULL))])
        .gives(Value(STRING))
        .total()
        .extension()
        .summary("The JSON text of a value: compact, or with `pretty: true` indented by two.")
        .sample("to_json { in: [1, null] }", r#""[1,null]""#),
    function("parse.csv")
        .takes(&[read("in", STRING), read("sep", STRING.or(NULL)), read("header", BOOLEAN.or(NULL))])
        .gives(ListOf(&Value(LIST.or(RECORD))))
        .extension()
        .feature("csv")
        .summary(
            "A record of strings for each row of [CSV](streams.md#csv); with `header: false`, a list for each.",
        )
        .sample(r#"parse.csv { in: "name;n\nJo;007" }"#, r#"[{"name":"Jo","n":"007"}]"#),
    function("to_csv")
        .takes(&[read("in", LIST), read("sep", STRING.or(NULL)), read("formulas", BOOLEAN.or(NULL))])
        .gives(Value(STRING))
        .extension()
        .feature("csv")
        .summary(
            "The [CSV](streams.md#csv) text of a list of records or of lists. With `formulas: true`, a cell may start as a formula does.",
        )
        .sample(r#"to_csv { in: [{ a: 1, b: "x, y" }] }"#, r#""a,b\n1,\"x, y\"\n""#),
    function("parse.kv")
        .takes(&[read("in", STRING)])
        .gives(Value(RECORD))
        .extension()
        .summary(
            "A record of strings from logfmt. A value may be in double quotes, and a bare key is `true` unless it has a value.",
        )
        .sample(r#"parse.kv { in: "a=1 b=\"x y\" dry" }"#, r#"{"a":"1","b":"x y","dry":true}"#),
    function("parse.yaml")
        .takes(&[read("in", STRING)])
        .gives(Value(ANY))
        .feature("yaml")
        .extension()
        .summary("The value of a YAML 1.2 document, or a list if there are several.")
        .sample(r#"parse.yaml { in: "a: [1, no]" }"#, r#"{"a":[1,"no"]}"#),
    function("parse.url")
        .takes(&[read("in", STRING)])
        .gives(RecordOf(&[
            ("scheme", Value(STRING)),
            ("host", Value(STRING.or(NULL))),
            ("port", Value(FLOAT.or(NULL))),
            ("path", Value(STRING)),
            ("query", Value(RECORD)),
            ("fragment", Value(STRING.or(NULL))),
        ]))
        .feature("url")
        .extension()
        .summary(
            "The parts of a URL, by WHATWG's rules. `port` is `null` if it is the scheme's default, and \
             `query` is as from `parse.query`.",
        )
        .sample(
            r#"parse.url { in: "https://a.org/b?c=1" }"#,
            r#"{"scheme":"https","host":"a.org","port":null,"path":"/b","query":{"c":"1"},"fragment":null}"#,
        ),
    function("parse.query")
        .takes(&[read("in", STRING)])
        .gives(Value(RECORD))
        .feature("percent")
        .extension()
        .summary(
            "A record of strings, decoded as a form is, with a list for a repeated key. A leading `?` is \
             skipped.",
        )
        .sample(r#"parse.query { in: "a=1&a=2&b=x+y" }"#, r#"{"a":["1","2"],"b":"x y"}"#),
];
