//! The example that a planner starts from: a small joinery, in every kind of table.

use super::form::{self, About, Sheet};
use super::table::Cell;

/// A sheet of rows whose cells have a bar between them.
fn sheet(about: About, header: &'static [&'static str], rows: &[&'static str]) -> Sheet<'static> {
    let cell = |text: &'static str| match (text.parse(), text.parse()) {
        (Ok(time), _) => Cell::Time(time),
        (_, Ok(date)) => Cell::Date(date),
        _ if text.is_empty() => Cell::Empty,
        _ => text.into(),
    };
    Sheet {
        about,
        header,
        rows: rows.iter().map(|row| row.split('|').map(cell).collect()).collect(),
    }
}

pub(super) fn sheets() -> Vec<Sheet<'static>> {
    vec![
        sheet(
            form::SETTINGS,
            &["Setting", "Value"],
            &["Begin|2027-03-01 06:00", "Unit|minutes", "Goal|tardiness"],
        ),
        sheet(
            form::ORDERS,
            &["Order", "Product", "Quantity", "Release", "Due date", "Weight"],
            &[
                "A-101|Table|12||2027-03-01 14:00|2",
                "A-102|Chair|40||2027-03-02 12:00",
                "A-103|Shelf|25|2027-03-01 09:00|2027-03-02 10:00|3",
                "A-104|Table|8||2027-03-04 12:00",
                "A-105|Chair|30||2027-03-02 14:00",
            ],
        ),
        sheet(
            form::PRODUCTS,
            &["Product", "Family", "Eligible machines"],
            &["Table|Oak", "Chair|White", "Shelf|White|Bench 2"],
        ),
        sheet(
            form::ROUTINGS,
            &["Product", "Stage", "Machine", "Minutes per unit"],
            &[
                "Table|Cut|Panel saw|6",
                "Table|Cut|Router|9",
                "Table|Spray|Booth|8",
                "Table|Assemble|Assemble|15",
                "Chair|Cut|Router|3.5",
                "Chair|Spray|Booth|3",
                "Chair|Assemble|Assemble|6",
                "Shelf|Cut|Panel saw|2",
                "Shelf|Cut|Router|3",
                "Shelf|Spray|Booth|2.4",
                "Shelf|Assemble|Assemble|4",
            ],
        ),
        sheet(
            form::STAGES,
            &["Step", "Stage", "Buffer after", "Max wait after", "May pause"],
            &["1|Cut|2||yes", "2|Spray||2880|no", "3|Assemble|||yes"],
        ),
        sheet(
            form::MACHINES,
            &["Stage", "Machine", "Efficiency"],
            &[
                "Cut|Panel saw|1",
                "Cut|Router|1",
                "Spray|Booth|1",
                "Assemble|Bench 1|1",
                "Assemble|Bench 2|0.8",
            ],
        ),
        sheet(
            form::CHANGEOVERS,
            &["Stage", "Machine", "From family", "To family", "Setup", "Needs job"],
            &[
                "Spray||Oak|White|40|no",
                "Spray||White|Oak|15|no",
                "Cut|Router||Oak|10|yes",
                "Cut|Router||White|10|yes",
            ],
        ),
        sheet(
            form::TRANSFERS,
            &["Family", "From stage", "From machine", "To stage", "To machine", "Transfer time"],
            &["|Cut||||5", "|Spray||||45"],
        ),
        sheet(
            form::SHIFTS,
            &["Days", "Start", "End", "Stage", "Machine"],
            &["Mon-Fri|6:00|10:00", "Mon-Fri|10:30|14:30"],
        ),
        sheet(form::HOLIDAYS, &["Date", "Reason"], &["2027-03-03|Stocktaking"]),
        sheet(
            form::STOPS,
            &["Stage", "Machine", "Start", "End", "Every"],
            &["Cut|Panel saw|2027-03-02 06:00|2027-03-02 08:00"],
        ),
    ]
}
