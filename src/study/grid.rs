//! Rows of text cells, as CSV or as aligned columns.

use unicode_width::UnicodeWidthStr;

use crate::formats::{push_csv_line, terminal_text};

/// The rows as lines of CSV. Cells that hold a user's text must have been made safe.
pub(super) fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut lines = String::new();
    rows.into_iter().for_each(|row| push_csv_line(&mut lines, row));
    lines
}

/// The rows in columns: the first `left` of them aligned left, and the rest right.
pub(super) fn aligned(rows: &[Vec<String>], left: usize) -> String {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = terminal_text(cell).width().max(*width);
        }
    }
    let mut text = String::new();
    for row in rows {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let cell = terminal_text(cell);
            let padding = " ".repeat(width - cell.width());
            line.extend(if column < left { [&*cell, &padding] } else { [&padding, &*cell] });
            line.push_str("  ");
        }
        text.extend([line.trim_end(), "\n"]);
    }
    text
}

pub(super) fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.into()).collect()
}

/// A figure for the terminal, or a dash for none.
pub(super) fn fixed(value: Option<f64>, decimals: usize) -> String {
    let Some(value) = value else { return "-".into() };
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(zero) if zero.bytes().all(|b| matches!(b, b'0' | b'.')) => zero.into(),
        _ => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_by_their_width_on_screen() {
        let rows = [row(&["工場", "1"]), row(&["a\x1b", "22"])];
        assert_eq!(aligned(&rows, 1), "工場      1\na\\u{1b}  22\n");
    }

    #[test]
    fn zero_has_no_sign() {
        assert_eq!([Some(-0.01), Some(-0.1), None].map(|x| fixed(x, 1)), ["0.0", "-0.1", "-"]);
    }
}
