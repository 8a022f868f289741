#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| a0_laws::formatting(source));
