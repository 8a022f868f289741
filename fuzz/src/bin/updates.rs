#![no_main]

libfuzzer_sys::fuzz_target!(|choices: &[u8]| a0_laws::updates(choices));
