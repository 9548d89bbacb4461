//! The benchmark layouts, detected and named. The last byte chooses the options.
#![no_main]

use flowbound::formats::Layout::{Carlier, Fjsplib, Naderi, Orlib, Taillard};
use flowbound_fuzz::{options, read};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, text)) = data.split_last() else { return };
    let layouts = [Carlier, Naderi, Taillard, Orlib, Fjsplib];
    match usize::from(choice / 28).checked_sub(4).and_then(|k| layouts.get(k)) {
        Some(&layout) => read(text, &options(choice).with_layout(layout)),
        None => read(text, &options(choice)),
    }
});
