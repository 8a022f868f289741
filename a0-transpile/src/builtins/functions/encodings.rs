//! Encodings and digests of text, IP addresses and versions.

use super::declaration::*;

pub const FUNCTIONS: &[Function] = &[
    function("encode.base64")
        .takes(&[read("in", STRING), read("url", BOOLEAN.or(NULL))])
        .gives(Value(STRING))
        .total()
        .feature("base64")
        .extension()
        .summary("The UTF-8 of a string in base64; with `url: true`, in that alphabet and without padding.")
        .sample(r#"encode.base64 { in: "hi" }"#, r#""aGk=""#),
    function("decode.base64")
        .takes(&[read("in", STRING)])
        .gives(Value(STRING))
        .feature("base64")
        .extension()
        .summary("The text from base64 in either alphabet, padded or not. Line ends are skipped.")
        .sample(r#"decode.base64 { in: "aGk" }"#, r#""hi""#),
    function("encode.url")
        .takes(&[read("in", STRING)])
        .gives(Value(STRING))
        .total()
        .feature("percent")
        .extension()
        .summary("Percent-encoding of all but letters, digits and `-._~`.")
        .sample(r#"encode.url { in: "a b/é" }"#, r#""a%20b%2F%C3%A9""#),
    function("decode.url")
        .takes(&[read("in", STRING)])
        .gives(Value(STRING))
        .feature("percent")
        .extension()
        .summary("The text from percent-encoding. `+` stays as it is.")
        .sample(r#"decode.url { in: "a%20b+c" }"#, r#""a b+c""#),
    function("hash.sha256")
        .takes(&[read("in", STRING), read("key", STRING.or(NULL)), read("encoding", STRING.or(NULL))])
        .gives(Value(STRING))
        .feature("hash")
        .extension()
        .summary(
            "The digest, or with `key` the HMAC, as `\"hex\"` (the default), `\"base64\"` or \
             `\"base64url\"`.",
        )
        .sample(
            r#"hash.sha256 { in: "abc", encoding: "base64url" }"#,
            r#""ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0""#,
        ),
    function("ip.in_range")
        .takes(&[read("in", STRING), prepared("range", STRING.or(LIST), Prepared::Ranges)])
        .gives(Boolean)
        .feature("ip")
        .extension()
        .summary(
            "Whether an address, or a whole CIDR range, is in a range or in any of a list of them. An \
             IPv4-mapped address counts as IPv4.",
        )
        .sample(r#"ip.in_range { in: "10.1.2.3", range: "10.0.0.0/8" }"#, "true"),
    function("semver.compare")
        .takes(&[read("a", STRING), read("b", STRING)])
        .gives(Float)
        .feature("semver")
        .extension()
        .summary(
            "-1, 0 or 1 by Semantic Versioning's precedence. A leading `v` is skipped, and a missing \
             minor or patch number is 0.",
        )
        .sample(r#"semver.compare { a: "v1.10", b: "1.9.0" }"#, "1"),
];
