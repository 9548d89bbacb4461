//! Keeping the user's names plain text wherever they go.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Whether a spreadsheet could take the name for a formula, once any apostrophes are gone.
fn needs_apostrophe(name: &str) -> bool {
    let blank = |c: char| c.is_whitespace() && !matches!(c, '\t' | '\r');
    let bare = name.trim_start_matches('\'').trim_start_matches(blank);
    bare.starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A name as a CSV cell: with a leading apostrophe if a spreadsheet could take it for a formula.
///
/// ```
/// use flowbound::formats::{csv_text, from_csv_text};
/// assert_eq!(csv_text("=1+1"), "'=1+1");
/// assert_eq!(from_csv_text("'=1+1"), "=1+1");
/// assert_eq!(from_csv_text("'t Hoekje"), "'t Hoekje");
/// ```
pub fn csv_text(name: &str) -> Cow<'_, str> {
    if needs_apostrophe(name) { format!("'{name}").into() } else { name.into() }
}

/// Undoes [`csv_text`], and nothing else.
pub fn from_csv_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|name| needs_apostrophe(name)).unwrap_or(cell)
}

/// Control codes, line breaks, characters that reorder the text after them, and non-characters.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// A text as one harmless line: control codes are spelled out.
///
/// ```
/// use flowbound::formats::terminal_text;
/// assert_eq!(terminal_text("Säge\n\x1b[2J"), r"Säge\n\u{1b}[2J");
/// ```
pub fn terminal_text(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe.into()
}

/// `a, b and c`.
pub(super) fn and_list(items: &[impl ToString]) -> String {
    let mut items: Vec<_> = items.iter().map(ToString::to_string).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// Letters of Hebrew, Arabic and their neighbours.
pub(super) fn is_right_to_left(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
        && c.is_alphabetic()
}

/// A text of at most `width` columns. It keeps a closing number or letter, by which names differ.
pub(super) fn shortened(text: &str, width: usize) -> Cow<'_, str> {
    fn bytes_within(chars: impl Iterator<Item = char>, mut room: usize) -> usize {
        let fits =
            |c: &char| room.checked_sub(c.width().unwrap_or(0)).map(|left| room = left).is_some();
        chars.take_while(fits).map(char::len_utf8).sum()
    }
    if text.width() <= width {
        return text.into();
    }
    let digits = text.chars().rev().take_while(|c| c.is_numeric()).count();
    let letter = text.rsplit(' ').next().filter(|word| word.width() == 1).map_or(0, |_| 1);
    let room = width.saturating_sub(1 + digits.max(letter));
    let (head, rest) = text.split_at(bytes_within(text.chars(), room));
    let tail = bytes_within(rest.chars().rev(), width.saturating_sub(room + 1));
    format!("{}…{}", head.trim_end(), &rest[rest.len() - tail..]).into()
}

/// A name that fills `width` columns, and does not draw the figures beside it into its direction.
pub(super) fn padded(name: &str, width: usize) -> String {
    let name = shortened(&terminal_text(name), width).into_owned();
    let mark = if name.contains(is_right_to_left) { "\u{200e}" } else { "" };
    format!("{mark}{name}{mark}{:1$}", "", width.saturating_sub(name.width()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortened_name_keeps_what_tells_it_apart() {
        let names = ["Stool", "Round table", "Wardrobe 123", "Panel saw B", "加工中心加工"];
        assert_eq!(
            names.map(|name| shortened(name, 7)),
            ["Stool", "Round…", "War…123", "Panel…B", "加工中…"]
        );
    }
}
