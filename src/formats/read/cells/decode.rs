//! From bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::formats::read::advice::ReadOption;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::{Ambiguous, Options, Unrecognised};
use crate::formats::read::limits;
use crate::formats::read::message::quote;
use crate::formats::read::message::{Notes, say};
use crate::formats::read::options::ReadOptions;
use crate::formats::read::place::Place;

/// How many bytes are looked at to guess an encoding.
const SAMPLE: usize = 16 * 1024;

/// Decodes by the byte-order mark, or else by the option, or else by the content.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Cow<'a, str>, ReadError> {
    let named = options.encoding.as_deref().map(by_name).transpose()?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Unrecognised.because("UTF-32 is not read: save the file as UTF-8"));
    }
    if let Some((marked, length)) = Encoding::for_bom(bytes) {
        return strictly(marked, &bytes[length..]);
    }
    if let Some(encoding) = named.or_else(|| unmarked_utf16(bytes)) {
        return strictly(encoding, bytes);
    }
    // DOS ends a text with Ctrl-Z.
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    if bytes.iter().take(SAMPLE).any(|&b| b < 8) {
        return Err(Unrecognised.because("this is neither a text nor an xlsx, xls or ods workbook"));
    }
    let encoding = guess(bytes, &options.columns);
    let text = strictly(encoding, bytes)?;
    let name = encoding.name();
    notes.push(
        say(format!("the text was taken as {name}"))
            .advise(ReadOption::Encoding, "says otherwise, if names look wrong"),
    );
    Ok(text)
}

fn by_name(name: &str) -> Result<&'static Encoding, ReadError> {
    let lower = name.trim().to_lowercase();
    let label = match lower.trim_start_matches("cp") {
        "932" => "shift_jis",
        "936" => "gbk",
        "949" => "euc-kr",
        "950" => "big5",
        "874" => "windows-874",
        "utf-8-sig" | "65001" => "utf-8",
        "macroman" | "mac-roman" => "macintosh",
        _ => &lower,
    };
    [
        label.to_string(),
        label.replace('_', "-"),
        label.replace(['-', '_'], ""),
        format!("cp{label}"),
    ]
    .iter()
    .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
    .ok_or_else(|| {
        Options
            .because(format!(
                "{} is not known; try utf-8, utf-16le, windows-1252, gbk or shift_jis",
                quote(name)
            ))
            .about(ReadOption::Encoding)
    })
}

/// In UTF-16, every digit and separator has a zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(500);
    let mostly = |zero: usize| {
        let ascii = |b: u8| b.is_ascii_graphic() || b.is_ascii_whitespace();
        3 * pairs().filter(|pair| pair[zero] == 0 && ascii(pair[1 - zero])).count()
            > pairs().count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| mostly(zero)).map(|pair| pair.1)
}

fn guess(bytes: &[u8], headers: &[String]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&b| b == b'\n' || b == b'\r');
    let sample: Vec<u8> =
        lines.filter(|line| !line.is_ascii()).flatten().copied().take(SAMPLE).collect();

    // UTF-8 with a stray byte must not pass for a code page, which would garble every name.
    let (sound, stray) = sample.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        let accented = chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        (sound + accented, stray + chunk.invalid().len())
    });
    if sound >= 3 * stray {
        return UTF_8;
    }

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let likeliest = detector.guess(None, Utf8Detection::Deny);
    // A few words are little to guess from, but the right encoding shows the user's headers.
    let shows_headers = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(&sample).0;
        headers.iter().all(|header| header.is_ascii() || text.contains(header.as_str()))
    };
    let others = ["936", "950", "932", "949", "1252", "1250", "1251", "1256", "1254", "1253"];
    let others = others.into_iter().filter_map(|page| by_name(page).ok());
    [likeliest].into_iter().chain(others).find(shows_headers).unwrap_or(likeliest)
}

fn strictly<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>, ReadError> {
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        limits::TEXT.check(text.len())?;
        return Ok(text);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut rest, mut line) = (bytes, 1);
    let mut piece = [0; 4096];
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(rest, &mut piece, true);
        line += piece[..written].iter().filter(|&&b| b == b'\n').count() as u32;
        rest = &rest[read..];
        if result != DecoderResult::OutputFull {
            let name = encoding.name();
            let cause = format!("this is not valid {name}");
            return Err(Ambiguous
                .because(cause)
                .at(Place::line(line))
                .advise(ReadOption::Encoding, "if it is another, or retype the line"));
        }
    }
}
