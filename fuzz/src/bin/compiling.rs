#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| a0_laws::compiling(source));
