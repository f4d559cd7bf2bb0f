#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| deferent_fuzz::file(
    deferent::Language::MWorks,
    "experiment.mwel",
    bytes
));
