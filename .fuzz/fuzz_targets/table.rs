//! Encodings, delimiters, long and wide tables, and the times in their cells.
//! The last byte chooses the options.
#![no_main]

use flowbound::formats::Layout;
use flowbound_fuzz::{options, read};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, text)) = data.split_last() else { return };
    match choice / 28 {
        7 => read(text, &options(choice).with_layout(Layout::Long)),
        8 => read(text, &options(choice).with_layout(Layout::Wide)),
        _ => read(text, &options(choice)),
    }
});
