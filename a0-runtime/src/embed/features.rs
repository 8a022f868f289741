//! Macros that turn a missing Cargo feature, or code from another version, into one clear compile error.

/// Passes on the items of a generated file, if this version wrote them.
#[doc(hidden)]
#[macro_export]
macro_rules! __written_by {
    // A pattern cannot ask Cargo for the version. The tests fail when the two differ.
    ("0.1.0" $($items:tt)*) => { $($items)* };
    ($version:literal $($items:tt)*) => {
        ::core::compile_error! { ::core::concat!(
            "a0 ", $version, " wrote this Rust, and a0-runtime is another version: run `a0 transpile` again with the ",
            "matching a0, or depend on `a0-runtime = \"=", $version, "\"` in Cargo.toml"
        ) }
    };
}

pub use __written_by as written_by;

/// Refuses the groups of tools in WebAssembly.
#[cfg(target_os = "unknown")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_system {
    (require_fs, $reason:expr) => {
        $crate::__require_system! { $reason }
    };
    (require_http, $reason:expr) => {
        $crate::__require_system! { $reason }
    };
    (require_sh, $reason:expr) => {
        $crate::__require_system! { $reason }
    };
    ($name:ident, $reason:expr) => {};
    ($reason:expr) => {
        ::core::compile_error! { ::core::concat!($reason, ", which WebAssembly lacks") }
    };
}

#[cfg(not(target_os = "unknown"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_system {
    ($name:ident, $reason:expr) => {};
}

macro_rules! requirements {
    // An inner macro can repeat only with a `$` that is passed in.
    ($d:tt $($feature:literal, $exported:ident as $name:ident, $reason:literal;)*) => {$(
        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            ($d($d place:literal)?) => { $crate::__require_system! { $name, ::core::concat!($d($d place, ": ",)? $reason) } };
        }

        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            ($d($d place:literal)?) => {
                ::core::compile_error! { ::core::concat!(
                    $d($d place, ": ",)? $reason, ", which needs the feature `", $feature, "` of a0-runtime: add `features = [\"",
                    $feature, "\"]` to that dependency in Cargo.toml"
                ) }
            };
        }

        pub use $exported as $name;
    )*};
}

requirements! { $
    "base64", __require_base64 as require_base64, "this A0 program uses base64";
    "csv", __require_csv as require_csv, "this A0 program reads or writes CSV";
    "encodings", __require_encodings as require_encodings, "this A0 program reads a legacy encoding";
    "fs", __require_fs as require_fs, "this A0 program uses an `fs` tool";
    "gzip", __require_gzip as require_gzip, "this A0 program reads gzip";
    "hash", __require_hash as require_hash, "this A0 program uses `hash.sha256`";
    "http", __require_http as require_http, "this A0 program uses an `http` tool";
    "ip", __require_ip as require_ip, "this A0 program uses `ip.in_range`";
    "main", __require_main as require_main, "this A0 program has a `main`";
    "patterns", __require_patterns as require_patterns, "this A0 program reads a pattern";
    "percent", __require_percent as require_percent, "this A0 program uses percent-encoding";
    "regex", __require_regex as require_regex, "this A0 program uses a `regex` function";
    "semver", __require_semver as require_semver, "this A0 program uses `semver.compare`";
    "sh", __require_sh as require_sh, "this A0 program uses `sh.exec` or `proc.run`";
    "time", __require_time as require_time, "this A0 program uses a `time` function";
    "url", __require_url as require_url, "this A0 program uses `parse.url`";
    "yaml", __require_yaml as require_yaml, "this A0 program uses `parse.yaml`";
    "zstd", __require_zstd as require_zstd, "this A0 program reads zstd";
}
