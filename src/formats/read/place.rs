//! Where in a file something is.

use std::fmt;

use super::message::quote;

/// A line of a text or a row of a sheet, and perhaps a column. Both count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub line: u32,
    /// 0 stands for the whole line.
    pub column: u32,
}

impl Place {
    pub fn line(line: u32) -> Self {
        Self { line, column: 0 }
    }

    /// In the words of a spreadsheet, or of a text editor.
    pub fn describe(self, in_sheet: bool) -> String {
        match (in_sheet, self.column) {
            (false, 0) => format!("line {}", self.line),
            (false, column) => format!("line {}, column {column}", self.line),
            (true, 0) => format!("row {}", self.line),
            (true, column) => format!("cell {}{}", column_letters(column), self.line),
        }
    }
}

fn column_letters(column: u32) -> String {
    let Some(before) = column.checked_sub(1) else { return String::new() };
    format!("{}{}", column_letters(before / 26), char::from(b'A' + (before % 26) as u8))
}

/// A sheet of a workbook, or a file of a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sheet {
    /// Without a file's extension.
    pub name: String,
    /// The file that it is or is in, in a folder.
    pub file: Option<String>,
    /// It has lines, and not rows.
    pub is_text: bool,
}

impl fmt::Display for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) if self.is_text => write!(f, "file {}", quote(file)),
            Some(file) => write!(f, "file {}, sheet {}", quote(file), quote(&self.name)),
            None => write!(f, "sheet {}", quote(&self.name)),
        }
    }
}
