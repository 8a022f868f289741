//! Times, which are milliseconds since 1970, as text.

use super::declaration::*;

const ZONE: Parameter = prepared("zone", STRING.or(NULL), Prepared::Zone);

pub const FUNCTIONS: &[Function] = &[
    function("time.parse")
        .takes(&[read("in", STRING), prepared("format", STRING.or(NULL), Prepared::ReadingFormat), ZONE])
        .gives(Float)
        .feature("time")
        .extension()
        .summary(
            "The milliseconds since 1970 of a text in `format`, or else in RFC 3339 or RFC 2822. `zone` \
             serves a text that has no offset.",
        )
        .sample(r#"time.parse { in: "1970-01-01T01:00:02+01:00" }"#, "2000"),
    function("time.format")
        .takes(&[read("in", NUMBER), prepared("format", STRING.or(NULL), Prepared::WritingFormat), ZONE])
        .gives(Value(STRING))
        .feature("time")
        .extension()
        .summary("The text of a time as it is in `zone`, in `format` or else in RFC 3339.")
        .sample("time.format { in: 1500 }", r#""1970-01-01T00:00:01.500Z""#),
    function("time.duration")
        .takes(&[read("in", STRING)])
        .gives(Float)
        .feature("time")
        .extension()
        .summary(
            "The milliseconds of a text in the units `ns us ms s m h d w`, or of ISO 8601's `\"PT90M\"`. \
             A day is 24 hours.",
        )
        .sample(r#"time.duration { in: "1h30m" }"#, "5400000"),
];
