#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| a0_laws::json(text));
