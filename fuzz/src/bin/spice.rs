#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| deferent_fuzz::statements(deferent::Language::Spice, bytes));
