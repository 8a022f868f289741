//! Searching, cutting and joining strings.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("join")
        .primitive(Primitive::Join)
        .takes(&[read("in", LIST), read("sep", STRING.or(NULL))])
        .gives(Value(STRING))
        .total()
        .summary("The items' texts, with `sep` between them.")
        .sample(r#"join { in: ["a", 1], sep: "-" }"#, r#""a-1""#),
    function("str.concat")
        .primitive(Primitive::Concatenate)
        .takes(&[read("parts", LIST)])
        .gives(Value(STRING))
        .total()
        .summary("The items' texts, one after another.")
        .sample(r#"str.concat { parts: ["n=", 1] }"#, r#""n=1""#),
    function("str.split")
        .primitive(Primitive::Split)
        .takes(&[read("in", STRING), read("sep", STRING)])
        .gives(ListOf(&Value(STRING)))
        .total()
        .summary(
            "The pieces between each `sep`, empty ones included. An empty `sep` gives the \
             characters.",
        )
        .sample(r#"str.split { in: "a,,b", sep: "," }"#, r#"["a","","b"]"#),
    function("str.starts")
        .quick()
        .primitive(Primitive::Starts)
        .takes(&[read("in", STRING), read("value", STRING)])
        .gives(Boolean)
        .total()
        .summary("Whether `in` starts with `value`.")
        .sample(r#"str.starts { in: "hello", value: "he" }"#, "true"),
    function("str.ends")
        .quick()
        .primitive(Primitive::Ends)
        .takes(&[read("in", STRING), read("value", STRING)])
        .gives(Boolean)
        .total()
        .summary("Whether `in` ends with `value`.")
        .sample(r#"str.ends { in: "hello", value: "he" }"#, "false"),
    function("str.replace")
        .takes(&[read("in", STRING), read("from", STRING), read("to", STRING)])
        .gives(Value(STRING))
        .total()
        .summary("`in` with every `from` replaced by `to`, literally.")
        .sample(r#"str.replace { in: "a-b-c", from: "-", to: "+" }"#, r#""a+b+c""#),
    function("str.template")
        .quick()
        .primitive(Primitive::Template)
        .takes(&[read("in", STRING), read("vars", RECORD)])
        .gives(Value(STRING))
        .total()
        .summary(
            "`in` with each `{key}` replaced by the text of that field of `vars`. A missing or \
             `null` field stays as written.",
        )
        .sample(r#"str.template { in: "Hi {name}", vars: { name: "Ada" } }"#, r#""Hi Ada""#),
    function("str.lower")
        .takes(&[read("in", STRING)])
        .gives(Value(STRING))
        .total()
        .extension()
        .summary("In lower case, by Unicode's rules and in no locale.")
        .sample(r#"str.lower { in: "ÀB" }"#, r#""àb""#),
    function("str.upper")
        .takes(&[read("in", STRING)])
        .gives(Value(STRING))
        .total()
        .extension()
        .summary("In upper case, likewise.")
        .sample(r#"str.upper { in: "straße" }"#, r#""STRASSE""#),
    function("str.trim")
        .takes(&[read("in", STRING), read("chars", STRING.or(NULL))])
        .gives(Value(STRING))
        .total()
        .extension()
        .summary("Without white space, or without any of the characters of `chars`, at both ends.")
        .sample(r#"str.trim { in: " a b " }"#, r#""a b""#),
    function("str.pad_start")
        .takes(&[read("in", STRING), read("width", NUMBER).whole(), read("with", STRING.or(NULL))])
        .gives(Value(STRING))
        .extension()
        .summary(
            "At least `width` characters long, filled at the start with the character `with`, by default \
             a space.",
        )
        .sample(r#"str.pad_start { in: "7", width: 3, with: "0" }"#, r#""007""#),
    function("str.pad_end")
        .takes(&[read("in", STRING), read("width", NUMBER).whole(), read("with", STRING.or(NULL))])
        .gives(Value(STRING))
        .extension()
        .summary("The same, filled at the end.")
        .sample(r#"str.pad_end { in: "ab", width: 3 }"#, r#""ab ""#),
    function("str.repeat")
        .takes(&[read("in", STRING), read("times", NUMBER).whole_from(0.0)])
        .gives(Value(STRING))
        .extension()
        .summary("`times` copies, one after another.")
        .sample(r#"str.repeat { in: "ab", times: 2 }"#, r#""abab""#),
    function("str.lines")
        .primitive(Primitive::Lines)
        .takes(&[read("in", STRING)])
        .gives(ListOf(&Value(STRING)))
        .total()
        .extension()
        .summary("The lines, cut at LF or CRLF. A final line end starts no new line.")
        .sample(r#"str.lines { in: "a\r\nb\n" }"#, r#"["a","b"]"#),
];
