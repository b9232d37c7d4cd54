#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let reader = std::env::var("SAE_READER").unwrap_or_default();
    sae::fuzz::exercise(&reader, input, ".".as_ref(), std::time::Duration::from_millis(50));
});
