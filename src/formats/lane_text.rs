//! A machine's lane as a row of characters, for the chart in a terminal.

use std::fmt::Write;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::lanes::{Lane, slices};
use super::text::{is_right_to_left, terminal_text};
use crate::shop::{Downtime, Time};

const IDLE: char = '·';

fn symbol(kind: Downtime) -> char {
    match kind {
        Downtime::Setup => '+',
        Downtime::Blocked => 'x',
        Downtime::Break => '/',
    }
}

pub(super) struct TextChart<'a> {
    pub columns: usize,
    pub makespan: Time,
    pub short_names: Vec<&'a str>,
    /// Whether operations are few enough to get a bar each.
    pub has_bars: bool,
}

impl TextChart<'_> {
    pub fn row(&self, lane: &Lane) -> String {
        if self.has_bars { self.bars(lane) } else { self.shades(lane) }
    }

    pub fn legend(&self, kinds: &[Downtime]) -> String {
        let mut text = String::from(if self.has_bars { "[==] work" } else { "░▒▓█ work" });
        for &kind in kinds {
            let _ = write!(text, "   {} {}", symbol(kind), kind.name());
        }
        format!("{text}   {IDLE} idle\n")
    }

    /// A row that points at a moment, with a word beside it.
    pub fn pointer(&self, at: Time, word: &str) -> String {
        let column = (self.column(at).round() as usize).min(self.columns - 1);
        match column.checked_sub(word.len() + 1) {
            Some(before) => format!("{:before$}{word} ^", ""),
            None => format!("{:column$}^ {word}", ""),
        }
    }

    fn column(&self, time: Time) -> f64 {
        time.as_f64() / self.makespan.as_f64() * self.columns as f64
    }

    /// The columns nearest to a stretch of time.
    fn nearest(&self, start: Time, end: Time) -> Range<usize> {
        let [from, to] = [start, end].map(|time| self.column(time).round() as usize);
        from.min(self.columns)..to.max(from).min(self.columns)
    }

    /// The share of each column that is breaks.
    fn resting(&self, lane: &Lane) -> Vec<f64> {
        let share = |(from, to)| self.column(lane.timeline.hours.resting(from, to));
        slices(self.makespan, self.columns).map(share).collect()
    }

    /// The share of each column that these stretches fill, outside breaks.
    fn filled(&self, lane: &Lane, stretches: impl Iterator<Item = (Time, Time)>) -> Vec<f64> {
        let edges: Vec<_> = slices(self.makespan, self.columns).collect();
        let mut shares = vec![0.0; self.columns];
        for (start, end) in stretches {
            let (from, to) = (self.column(start), self.column(end));
            for c in from as usize..self.columns.min(to.ceil() as usize) {
                let resting =
                    lane.timeline.hours.resting(start.max(edges[c].0), end.min(edges[c].1));
                shares[c] += to.min(c as f64 + 1.0) - from.max(c as f64) - self.column(resting);
            }
        }
        shares
    }

    /// What a bar of `room` columns shows of a name. A number is never cut: it would name another job.
    fn label(&self, j: usize, name: &str, room: usize) -> String {
        let [name, short] = [name, self.short_names[j]].map(terminal_text);
        let can_cut = room > 2 && short.is_ascii() && !short.contains(char::is_numeric);
        let cut =
            short.get(..room.saturating_sub(1)).filter(|_| can_cut).map(|head| format!("{head}…"));
        // Right-to-left text would reorder the bars around it.
        let fits = |label: &String| label.width() <= room && !label.contains(is_right_to_left);
        [name.into(), short.into()].into_iter().chain(cut).find(fits).unwrap_or_default()
    }

    /// `[name==]` for each operation, or for each part of one that pauses.
    fn bars(&self, lane: &Lane) -> String {
        let mut ground = vec![IDLE; self.columns];
        for span in &lane.timeline.spans {
            ground[self.nearest(span.start, span.end)].fill(symbol(span.kind));
        }
        let rest = symbol(Downtime::Break);
        for (cell, _) in ground.iter_mut().zip(self.resting(lane)).filter(|it| it.1 > 0.5) {
            *cell = rest;
        }

        let (mut row, mut done) = (String::new(), 0);
        for &(j, op) in &lane.timeline.operations {
            let Range { start, end } = self.nearest(op.start(), op.end());
            row.extend(&ground[done..start.max(done)]);
            for part in ground[start..end].chunk_by(|&a, &b| (a == rest) == (b == rest)) {
                match part.len() {
                    _ if part[0] == rest => row.extend(part),
                    1 => row.push('|'),
                    width => {
                        let name = self.label(j, op.job(), width - 2);
                        let _ = write!(row, "[{name}{}]", "=".repeat(width - 2 - name.width()));
                    }
                }
            }
            done = end;
        }
        row.extend(&ground[done..]);
        row
    }

    /// For many operations: the busier the machine is in a column, the darker. Where something
    /// else takes more of the column than work and than idle time, that is shown.
    fn shades(&self, lane: &Lane) -> String {
        let operations = lane.timeline.operations.iter();
        let busy = self.filled(lane, operations.map(|(_, op)| (op.start(), op.end())));
        let lost = Downtime::ALL.map(|kind| {
            let spans = lane.timeline.spans.iter().filter(|span| span.kind == kind);
            match kind {
                Downtime::Break => self.resting(lane),
                _ => self.filled(lane, spans.map(|span| (span.start, span.end))),
            }
        });
        let cell = |(c, busy): (usize, f64)| {
            let shares = Downtime::ALL.into_iter().zip(lost.iter().map(|shares| shares[c]));
            let idle = 1.0 - busy - shares.clone().map(|it| it.1).sum::<f64>();
            match shares.max_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((kind, share)) if share > busy.max(idle) => symbol(kind),
                _ => [IDLE, '░', '▒', '▓', '█'][((busy * 4.0).round() as usize).min(4)],
            }
        };
        busy.into_iter().enumerate().map(cell).collect()
    }
}
