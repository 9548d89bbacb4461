//! Figures beside and under the times, which must not become stages or jobs.

use flowbound::formats::Layout;
use rust_xlsxwriter::Workbook;

use crate::*;

const TABLE: &str = "Job,Cut,Paint\nDesk,1,2\nChair,3,4\nBed,5,9\n";
const FLOW: &str = "Cut[Cut] Paint[Paint]; Desk 1|2; Chair 3|4; Bed 5|9";
const PARALLEL: &str = "Cut[M1,M2] Paint[M1]; Desk 1,1|2; Chair 3,3|4; Bed 5,5|9";

fn with_column(header: &str, [a, b, c]: [&str; 3]) -> String {
    format!("Job,Cut,Paint,{header}\nDesk,1,2,{a}\nChair,3,4,{b}\nBed,5,9,{c}")
}

#[test]
fn a_column_that_describes_the_jobs_is_left_out_or_asked_about() {
    let table = |header| with_column(header, ["50", "60", "70"]);
    let known = "Order Qty,Due week,Order size,Units,Length (mm),Unit price,Stückzahl,Lead time,\
        Customer ID,Sum of times,S.No,Σ";
    for header in known.split(',') {
        assert_eq!(read(table(header)), FLOW, "{header}");
        assert!(
            notes(table(header)).contains(&format!("left out 1 column: \"{header}\"")),
            "{header}"
        );
    }
    for header in ["Box qty", "Weight check", "Tool setup"] {
        refused(table(header), &[header, "--ignore", "--stage-order"]);
    }
    for header in ["Finish", "Finish part", "Ship", "Press no. 2", "Final test", "Foo"] {
        assert!(read(table(header)).ends_with("Bed 5|9|70"), "{header}");
        assert!(notes(table(header)).contains(&format!("\"{header}\" was taken as a stage")));
    }
    assert_eq!(read(with_column("Wanted", ["2024-05-01", "", "2.5.2024"])), FLOW);
    let merged = "Job,Order qty,Cut,\nJob,Order qty,Saw,Laser\nDesk,9,1,2";
    assert_eq!(read(merged.replacen("\nJob", "\n", 1)), "Cut[Saw,Laser]; Desk 1,2");
}

#[test]
fn figures_before_the_jobs_names_are_no_stage() {
    let table = "Ref,Job,Cut,Paint\n1,Desk,1,2\n2,Chair,3,4\n3,Bed,5,9";
    assert_eq!(read(table), FLOW);
    refused(table.replace("3,Bed", "7,Bed"), &["\"Ref\"", "--ignore"]);
}

#[test]
fn sums_and_footers_are_told_by_their_figures() {
    for (table, label) in [
        (with_column("All", ["3", "7", "14"]), "All"),
        (format!("{TABLE}Load,9,15"), "Load"),
        (format!("{TABLE}\nShift length,480,"), "Shift length"),
    ] {
        refused(&table, &[label, "--ignore", "--format wide"]);
        assert_eq!(read_with(&table, &auto().with_ignored([label])), FLOW);
        assert!(read_with(&table, &auto().with_layout(Layout::Wide)).contains(label));
    }
    for footer in [",9,15", "∑,9,15", "Printed,2024-05-01,"] {
        assert_eq!(read(format!("{TABLE}{footer}")), FLOW, "{footer}");
    }
    for total in ["Total,-,-,56", "Total,Total,Total,56"] {
        assert_eq!(read(format!("{PLAIN}{total}")), SHOP);
    }
}

#[test]
fn the_numbers_of_machines_may_be_above_below_or_on_another_sheet() {
    let list = "Stage,Machines\nPaint,1\nCut,2";
    for table in [
        format!("Machines,2,1\n{TABLE}"),
        format!("{TABLE}Number of parallel machines,2,1"),
        format!("{TABLE}\n{list}"),
    ] {
        assert_eq!(read(&table), PARALLEL, "{table}");
    }
    let book = |other: &str| {
        let mut book = Workbook::new();
        for table in [TABLE, other] {
            let rows = table.lines().map(|line| line.split(','));
            book.add_worksheet().write_row_matrix(0, 0, rows).unwrap();
        }
        book.save_to_buffer().unwrap()
    };
    assert_eq!(read(book(list)), PARALLEL);
    assert!(notes(book("Job,Oven\nDesk,1\nChair,2")).contains("left out sheet \"Sheet2\""));
}

#[test]
fn headers_that_hint_at_parallel_machines_are_asked_about() {
    for (header, flag) in [
        ("Cut_Saw,Cut_Laser,Paint_Booth", "--machines 2,1"),
        ("Panel saw,Band saw,Spray booth", "--machines 2,1"),
        ("Cut (2),Drill (1),Paint (3)", "--machines 2,1,3"),
    ] {
        refused(format!("Job,{header}\nDesk,1,2,4"), &[flag]);
    }
    assert!(read("Job,Cut time,Drill time,Paint time\nDesk,1,2,4").ends_with("1|2|4"));
}
