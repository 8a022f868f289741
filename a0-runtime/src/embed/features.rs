//! Macros that turn a missing Cargo feature into one clear compile error.

macro_rules! requirements {
    ($($feature:literal, $exported:ident as $name:ident, $reason:literal;)*) => {$(
        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            () => {};
        }

        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            () => {
                ::core::compile_error! { ::core::concat!(
                    $reason, ", which needs the feature `", $feature, "` of a0-runtime: add `features = [\"",
                    $feature, "\"]` to that dependency in Cargo.toml"
                ) }
            };
        }

        pub use $exported as $name;
    )*};
}

requirements! {
    "encodings", __require_encodings as require_encodings, "this A0 program reads a legacy encoding";
    "fs", __require_fs as require_fs, "this A0 program uses an `fs` tool";
    "http", __require_http as require_http, "this A0 program uses `http.get`";
    "main", __require_main as require_main, "this A0 program has a `main`";
    "sh", __require_sh as require_sh, "this A0 program uses `sh.exec`";
}
