//! The one writer of CSV, which keeps names text however a spreadsheet splits the lines.

use std::borrow::Cow;

use super::text::{csv_text, from_csv_text};

/// Without this at the start of a file, Excel takes UTF-8 for the system's code page.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Where a spreadsheet that does not split at commas may start a cell. It then sees our quotes in
/// the middle of a cell, where they protect nothing.
const BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

/// Whether the part of a name after a break could be taken for a formula.
fn is_formula(part: &str) -> bool {
    let bare = part.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\'' | '"'));
    bare.starts_with(['=', '+', '-', '@'])
}

/// The name with each of its parts after a break rewritten.
fn with_later_parts<'a>(name: &'a str, rewrite: impl Fn(&str, &mut String)) -> Cow<'a, str> {
    let Some(first) = name.find(BREAKS) else { return name.into() };
    let mut text = name[..=first].to_owned();
    name[first + 1..].split_inclusive(BREAKS).for_each(|part| rewrite(part, &mut text));
    text.into()
}

/// A name as a cell: with an apostrophe wherever a formula could start.
pub(crate) fn csv_cell(name: &str) -> Cow<'_, str> {
    let guard = |part: &str, text: &mut String| {
        text.extend([if is_formula(part) { "'" } else { "" }, part]);
    };
    match with_later_parts(name, guard) {
        Cow::Borrowed(name) => csv_text(name),
        Cow::Owned(name) => csv_text(&name).into_owned().into(),
    }
}

/// Undoes [`csv_cell`], and nothing else.
pub(crate) fn from_csv_cell(cell: &str) -> Cow<'_, str> {
    with_later_parts(from_csv_text(cell), |part, text| {
        text.push_str(part.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(part));
    })
}

/// Adds a line. Cells that hold a user's text must come from [`csv_cell`].
pub(crate) fn push_csv_line(text: &mut String, cells: impl IntoIterator<Item = impl AsRef<str>>) {
    let start = text.len();
    for (column, cell) in cells.into_iter().enumerate() {
        let cell = cell.as_ref();
        if column > 0 {
            text.push(',');
        }
        if cell.contains([',', '"']) || cell.contains(BREAKS) {
            text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            text.push_str(cell);
        }
    }
    // Readers pass over a line with nothing on it.
    text.push_str(if text.len() == start { "\"\"\n" } else { "\n" });
}

/// Lines as a whole file, which starts with the mark unless it is all ASCII.
pub(crate) fn csv_file(mut lines: String) -> String {
    if !lines.is_ascii() {
        lines.insert_str(0, BYTE_ORDER_MARK);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_name_comes_back_and_starts_no_formula_however_it_is_split() {
        const LETTERS: [char; 9] = ['a', '=', ';', '\t', '\n', '\'', '"', ' ', ','];
        for number in 0..LETTERS.len().pow(5) {
            let letter = |place| LETTERS[number / LETTERS.len().pow(place) % LETTERS.len()];
            let name: String = (0..5).map(letter).collect();
            let mut line = String::new();
            push_csv_line(&mut line, ["first", &csv_cell(&name), "last"]);
            assert_eq!(from_csv_cell(&csv_cell(&name)), name);
            let formula = |cell: &str| cell.trim_start_matches(['"', ' ']).starts_with('=');
            assert!(!line.split(BREAKS).any(formula), "{line:?}");
        }
    }

    #[test]
    fn a_cell_is_quoted_if_anything_could_split_it() {
        let mut line = String::new();
        push_csv_line(&mut line, ["a;=1+1", "a\tb", "5\" nail", "Säge"].map(csv_cell));
        assert_eq!(csv_file(line), "\u{feff}\"a;'=1+1\",\"a\tb\",\"5\"\" nail\",Säge\n");
    }
}
