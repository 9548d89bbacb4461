//! Dates, shifts, holidays and stops.

use flowbound::formats::DateOrder;
use flowbound::{Objective, TimeUnit};

use crate::workbooks::book;
use crate::*;

const TIMES: (&str, &str) =
    ("Times", "job,stage,machine,minutes\nA,Cut,Saw,30\nA,Cut,Laser,40\nA,Paint,Booth,20");

/// Time 0 is at 6:00 on Thursday, the 4th of March.
fn dated() -> ReadOptions {
    auto().with_begin("2027-03-04 06:00".parse().unwrap()).with_objective(Objective::Tardiness)
}

fn with_due(due: &str) -> String {
    format!("job;stage;machine;minutes;due date\nA;Cut;Saw;30;{due}")
}

fn breaks(name: &str, table: &str) -> Vec<String> {
    rules(&load(book(&[TIMES, (name, table)]), &dated()))
}

#[test]
fn a_date_has_many_spellings_and_alone_is_the_end_of_its_day() {
    let due = |text| load(with_due(text), &dated()).instance().due(0).unwrap().to_string();
    for text in [
        "2027-03-13",
        "13.03.2027",
        "13/3/27",
        "3/13/2027",
        "13 Mar 2027",
        "Sat, March 13th, 2027",
        "2027年3月13日",
        "20270313",
        "2027-03-13 23:59:59",
    ] {
        assert_eq!(due(text), "14040", "{text}");
    }
    for text in ["2027-03-04T14:30", "2027-03-04 14:30:00", "4.3.2027 2:30 PM"] {
        assert_eq!(due(text), "510", "{text}");
    }
    assert_eq!(due("2027-03-03"), "-360");
    for text in ["2027-02-30", "soon", "14:30", "46450", "2027-03-04T14:30+02:00"] {
        refused_with(with_due(text), &dated(), &[text]);
    }
}

#[test]
fn day_or_month_is_settled_by_the_file_or_by_the_user() {
    let table = with_due("05/03/2027");
    refused_with(
        &table,
        &dated(),
        &["--dates day-first for 2027-03-05", "--dates month-first for 2027-05-03"],
    );
    let settled = load(format!("{table}\nB;Cut;Saw;5;13/03/2027"), &dated());
    let told = load(&table, &dated().with_dates(DateOrder::DayFirst));
    assert_eq!([settled.instance().due(0), told.instance().due(0)], [Some(2520.into()); 2]);
}

#[test]
fn dates_need_a_begin_and_a_unit_where_the_plan_depends_on_them() {
    let table = with_due("2027-03-13");
    assert!(!load(&table, &auto()).instance().has_due_dates());
    assert!(notes(&table).contains("--begin"));
    refused_with(&table, &auto().with_objective(Objective::LateJobs), &["--begin"]);
    refused(table.replace("due date", "release"), &["--begin"]);
    let bare = table.replace("minutes", "time");
    refused_with(&bare, &dated(), &["--unit"]);
    assert_eq!(
        load(&bare, &dated().with_unit(TimeUnit::Hours)).instance().due(0),
        Some(234.into())
    );
}

#[test]
fn hours_become_minutes_where_a_date_needs_them() {
    let loaded = load(with_due("2027-03-04 06:20").replace("minutes", "hours"), &dated());
    assert_eq!(
        (show(loaded.instance()), loaded.instance().due(0)),
        ("Cut[Saw]; A 1800".into(), Some(20.into()))
    );
    assert_eq!(loaded.instance().clock().unwrap().unit(), TimeUnit::Minutes);
}

#[test]
fn a_night_shift_crosses_midnight() {
    let expected = ["0-960/10080", "1440-9600/10080"];
    assert_eq!(breaks("Shifts", "Days,Start,End\nWed-Thu,22:00,6:00"), expected);
    assert_eq!(
        breaks("Plan", "Shift,From,To,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nNight,10 pm,5:59:59,0,0,1,yes"),
        expected
    );
}

#[test]
fn a_machines_shifts_replace_the_shops() {
    let found = breaks("Shifts", "Machine,Day,Start,End\n,Thu,6:00,14:00\nSaw,Thu,6:00,8:00");
    assert_eq!(
        found,
        ["Cut/Laser 480-10080/10080", "Paint/Booth 480-10080/10080", "Cut/Saw 120-10080/10080"]
    );
}

#[test]
fn holidays_breaks_and_stops_are_times_without_work() {
    assert_eq!(
        breaks("Holidays", "Date\n2027-03-05\n2027-01-01\n2027-03-04"),
        ["1080-2520", "0-1080"]
    );
    assert_eq!(breaks("Holidays", "From,To\n2027-03-05,2027-03-06"), ["1080-3960"]);
    assert_eq!(breaks("Breaks", "Day,Start,End\nThu,12:00,12:30"), ["360-390/10080"]);
    for table in [
        "Machine,Start,End\nSaw,2027-03-04 07:00,2027-03-04 08:30",
        "Machine,Date,Start,End\nsaw,2027-03-04,7:00,8:30",
        "Machine,Start,Duration (h)\nSaw,2027-03-04 07:00,1.5",
        "Machine,Start,End\nSaw,60,150",
    ] {
        assert_eq!(breaks("Maintenance", table), ["Cut/Saw 60-150"], "{table}");
    }
    refused_with(
        book(&[TIMES, ("Stops", "Machine,Start,End\nLazer,1,2")]),
        &dated(),
        &["\"Lazer\"", "\"Laser\""],
    );
}

#[test]
fn stretches_that_may_be_work_or_rest_are_not_guessed_at() {
    let file = book(&[TIMES, ("Sheet2", "Machine,Start,End\nSaw,60,150")]);
    assert!(rules(&load(&file, &dated())).is_empty());
    assert!(notes_with(&file, &dated()).contains("warning: left out sheet \"Sheet2\""));
}
