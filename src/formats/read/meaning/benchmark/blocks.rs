//! Cutting benchmark text into lines of numbers, and those into instances.

use crate::formats::read::cells::grid::Cell;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::Invalid;
use crate::formats::read::limits;
use crate::formats::read::message::quote;
use crate::formats::read::notation::number;
use crate::formats::read::notation::text::trim;
use crate::formats::read::place::Place;

/// A line of numbers.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    text: &'a str,
    pub number: u32,
    pub length: usize,
}

impl<'a> Line<'a> {
    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.text.split_whitespace().zip(1..).map(move |(text, column)| Cell {
            text,
            place: Place { line: self.number, column },
            is_number: false,
        })
    }

    pub fn place(self) -> Place {
        Place::line(self.number)
    }
}

/// A count or an index.
pub(crate) fn count(cell: Cell) -> Result<usize, ReadError> {
    let refusal = || Invalid.because(format!("{} is not a whole number", quote(cell.text)));
    number::whole(cell.text).ok_or_else(|| refusal().at(cell.place))
}

/// The lines of numbers between two titles.
#[derive(Default)]
pub(crate) struct Block<'a> {
    /// From OR-Library's `instance car1`.
    pub name: Option<&'a str>,
    /// It stands under Taillard's words, `number of jobs, number of machines`.
    pub is_taillard: bool,
    /// The last line of words above it.
    pub title: &'a str,
    pub lines: Vec<Line<'a>>,
}

/// The lines that are not empty, with their numbers, and without comments after figures.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (&str, u32)> {
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r')).map(|line| {
        let line = trim(line);
        if is_numeric(line) { line.split(['#', '/', '%']).next().unwrap_or(line) } else { line }
    });
    lines.zip(1..).filter(|(line, _)| !line.is_empty())
}

/// Whether a line is meant as numbers. One mistyped number does not make it a title.
pub(crate) fn is_numeric(line: &str) -> bool {
    let is_figure = |word: &str| {
        word.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
            && !word.contains([',', ';'])
            || word.parse::<f64>().is_ok_and(f64::is_finite)
    };
    let words = line.split(['#', '/', '%']).next().unwrap_or(line).split_whitespace().take(9);
    let (figures, all) = words
        .fold((0, 0), |(figures, all), word| (figures + usize::from(is_figure(word)), all + 1));
    line.starts_with(|c: char| c.is_ascii_digit() || c == '-') && 2 * figures > all
}

pub(crate) fn split(text: &str) -> Result<Vec<Block<'_>>, ReadError> {
    let (mut blocks, mut block) = (Vec::new(), Block::default());
    let (mut rows, mut cells) = (0, 0);
    for (text, number) in lines(text) {
        if is_numeric(text) {
            let length = text.split_whitespace().count();
            (rows, cells) = (rows + 1, cells + length);
            limits::ROWS.check(rows).and_then(|()| limits::CELLS.check(cells))?;
            block.lines.push(Line { text, number, length });
            continue;
        } else if text.starts_with(['#', '/', '%']) && !text.contains("nstance") {
            continue;
        }
        // A title may also stand between an instance's sizes and its times.
        let has_times = match &block.lines[..] {
            [] | [_] => false,
            [first, second] => {
                first.length > 1
                    && second.length > 1
                    && first.cells().nth(1).and_then(|cell| count(cell).ok()) != Some(second.length)
            }
            [first, second, _] => first.length > 1 || second.length > 1,
            _ => true,
        };
        if has_times {
            blocks.push(std::mem::take(&mut block));
        }
        block.title = text;
        let mut words = text.trim_start_matches(['#', '/', '%']).split_whitespace();
        if let (Some(word), Some(name), None) = (words.next(), words.next(), words.next())
            && word.trim_end_matches(':').eq_ignore_ascii_case("instance")
        {
            block.name = Some(name);
        }
        block.is_taillard |=
            text.to_ascii_lowercase().contains("number of jobs, number of machines");
    }
    blocks.push(block);
    // A lone line at the end, such as a best known makespan, is no instance.
    blocks.retain(|block| block.lines.len() > 1);
    Ok(blocks)
}
