//! Long tables: their columns, their rows and what they mean.

use flowbound::formats::{ReadErrorKind, Zero};

use crate::*;

fn with_header(header: &str) -> String {
    PLAIN.replace("job,stage,machine,time", header)
}

/// Adds cells to the header, and to every other row.
fn with_column(header: &str, cell: impl Fn(&str) -> String) -> String {
    let (first, rest) = PLAIN.split_once('\n').unwrap();
    rest.lines()
        .fold(format!("{first},{header}\n"), |table, row| format!("{table}{row},{}\n", cell(row)))
}

#[test]
fn headers_have_many_spellings() {
    for header in [
        "job,stage,machine,time",
        " JOB , Stage,MACHINE ,Time (min)",
        "job_id,stage_name,MachineID,processing_time",
        "Order No.,Operation,Resource,Duration in minutes",
        "Part,Work center,Equipment,Minutes",
        "Product,Process,Workstation,Run time [h]",
        "Auftrag,Arbeitsgang,Maschine,Dauer",
        "工件,工序,机器,加工时间",
        "# job,stage,machine,time_s",
    ] {
        assert_eq!(read(with_header(header)), SHOP, "{header}");
    }
}

#[test]
fn other_headers_are_named_by_the_user() {
    let table = with_header("What,Where,\"On, exactly\",How long");
    refused(&table, &["--columns"]);
    assert_eq!(
        read_with(&table, &auto().with_columns("what,Where,On, exactly,How long".split(','))),
        SHOP
    );
    assert_eq!(read_with(&table, &auto().with_columns(["1", "2", "3", "4"])), SHOP);
    refused_with(
        &table,
        &auto().with_columns(["What", "Where", "On", "How long"]),
        &["\"On\"", "\"On, exactly\""],
    );
    refused_with(&table, &auto().with_columns(["What", "Where"]), &["four"]);
    refused(with_header("job,stage,Gerät,time"), &["machine column", "--columns"]);
    refused(with_header("job,stage,machine,cost"), &["time column", "--columns"]);
}

#[test]
fn a_table_without_a_header_is_not_guessed_at() {
    let table = with_header("");
    refused(&table, &["--columns 1,2,3,4"]);
    let by_number = auto().with_columns(["1", "2", "3", "4"]);
    assert_eq!(read_with(&table, &by_number), SHOP);
    refused_with(table.replace("Saw,12", "Saw,1O"), &by_number, &["1O"]);
    refused("1,1,1,5\n1,2,1,6\n2,1,1,7\n", &["--columns"]);
}

#[test]
fn extra_columns_are_passed_over() {
    assert_eq!(read(with_column("Product,Note", |_| "Oak,\"rush, \"\"now\"\"\"".into())), SHOP);
    assert!(notes(with_column("Quantity", |_| "5".into())).contains("no account of \"Quantity\""));
    refused(with_column("Duration", |_| "5".into()), &["\"time\", \"Duration\"", "--columns"]);
}

#[test]
fn titles_notes_and_totals_are_passed_over() {
    let table = format!(
        "Plan, week 14\n\n{PLAIN}\n,,,\nTotal,,,56\nTimes are in minutes, says Ann\n# a, b, c, d\n"
    )
    .replace("Chair,Cut", "Desk total,,,35.5\n---,---,---,---\njob,stage,machine,time\nChair,Cut")
    .replacen("time\n", "time\n,,,min\n", 1);
    assert_eq!(read(&table), SHOP);
    assert!(notes(&table).contains("left out 4 rows: \"Desk total\", \"Total\""));
    assert_eq!(
        read("job,stage,machine,time\nTotal,Cut,Saw,3\n#7,Cut,Saw,4"),
        "Cut[Saw]; Total 3; #7 4"
    );
}

#[test]
fn a_name_written_once_holds_for_the_rows_under_it() {
    let table = "job,stage,machine,time\nDesk,Cut,Saw,12\n,,Laser,15.5\n,Paint,Booth,8\n\
                 Chair,Cut,Laser,6\n,Paint,Booth,7.5\nShelf,Cut,Saw,3\n,,Laser,4\n";
    assert_eq!(read(table), SHOP);
    refused(PLAIN.replace("Chair,Cut", ",Cut"), &["line 5, column 1", "job has no name"]);
    refused(PLAIN.replace("Desk,Paint", "Desk,"), &["line 4, column 2", "stage has no name"]);
    refused(PLAIN.replace("Desk,Paint,Booth", "Desk,Paint,"), &["machine has no name"]);
}

#[test]
fn marks_mean_that_a_machine_cannot_do_a_job() {
    for mark in ["", "-", "x", "X", "n/a", "N/A", "–"] {
        let rows = format!("Chair,Cut,Saw,{mark}\nChair,Cut,Laser");
        let table = PLAIN.replace("Chair,Cut,Laser", &rows) + &format!("Shelf,Paint,Booth,{mark}");
        assert_eq!(read(table), SHOP);
    }
}

#[test]
fn a_zero_skips_a_stage_or_is_asked_about() {
    assert_eq!(read(format!("{PLAIN}Shelf,Paint,Booth,0")), SHOP);
    let table = PLAIN.replace("Saw,12", "Saw,0");
    assert_eq!(refused(&table, &["line 2", "--zero"]), ReadErrorKind::Ambiguous);
    assert!(read_with(&table, &auto().with_zero(Zero::Ineligible)).contains("Desk -,15.5|8"));
    assert!(read_with(&table, &auto().with_zero(Zero::Skip)).contains("Desk -,-|8"));
    refused(format!("{PLAIN}Stool,Cut,Saw,0"), &["line 9", "\"Stool\" has no time"]);
}

#[test]
fn contradictions_and_typos_are_quoted_with_their_place() {
    refused(
        format!("{PLAIN}Desk,Cut,Saw,13"),
        &["shop, line 9", "\"Desk\"", "\"13\"", "\"12\" at line 2"],
    );
    refused(format!("{PLAIN}Desk,Cut,Saw,-"), &["two times"]);
    refused(PLAIN.replace("Booth,8", "Booth,-8"), &["line 4, column 4", "\"-8\"", "negative"]);
    for typo in ["1O", "eight", "8..5", "8-9", "NaN", "#REF!", "8%", "(8)"] {
        refused(PLAIN.replace("Booth,8", &format!("Booth,{typo}")), &["line 4", typo]);
    }
    refused(PLAIN.replace("15.5", "15,5"), &["line 3", "\"15,5\""]);
    refused(with_column("note", |_| String::new()).replace("15.5", "15,5"), &["\"15,5\""]);
    refused(PLAIN.replace("Laser,4\n", "Las"), &["line 8"]);
    refused(PLAIN.replace("Cut,Laser,4\n", "Cut"), &["line 8"]);
    refused(PLAIN.replace("Desk,Paint,Booth,8", "Desk;Paint;Booth;8"), &["line 4"]);
    refused("job,stage,machine,start,end\nDesk,Cut,Saw,0,12", &["schedule"]);
}

#[test]
fn stages_follow_their_numbers() {
    for [first, second] in
        [["2", "10"], ["Stage 9", "stage 10"], ["Op10 Cut", "Op20 Bend"], ["۲", "۱۰"]]
    {
        let table = format!("job,stage,machine,time\nA,{second},M,2\nA,{first},M,1\n");
        assert_eq!(read(table), format!("{first}[M] {second}[M]; A 1|2"));
    }
}

#[test]
fn a_number_in_a_name_is_no_numbering() {
    for [first, second] in [["RF3", "CC"], ["Saw 2", "Oven 1"], ["5-axis mill", "3D print"]] {
        let table = format!("job,stage,machine,time\nA,{first},M,1\nA,{second},M,2\n");
        assert_eq!(read(table), format!("{first}[M] {second}[M]; A 1|2"));
    }
}

#[test]
fn stages_follow_all_the_jobs_rows() {
    let table =
        "job,stage,machine,time\nA,Melt,M,1\nA,Cast,M,3\nB,Melt,M,1\nB,Refine,M,2\nB,Cast,M,3\n";
    assert_eq!(read(table), "Melt[M] Refine[M] Cast[M]; A 1|-|3; B 1|2|3");
    assert_eq!(read(format!("{PLAIN}Desk,Cut,Saw,12.0")), SHOP);
    assert!(
        read(format!("{PLAIN}Desk,Cut,Jet,9\nChair,Cut,Jet,5"))
            .starts_with("Cut[Saw,Laser,Jet] Paint")
    );
}

#[test]
fn stages_in_two_orders_are_asked_about() {
    let table = PLAIN.replace(
        "Chair,Cut,Laser,6\nChair,Paint,Booth,7.5",
        "Chair,Paint,Booth,7.5\nChair,Cut,Laser,6",
    );
    refused(&table, &["line 6", "\"Chair\"", "--stage-order"]);
    assert_eq!(read_with(&table, &auto().with_stage_order(["cut", " Paint"])), SHOP);
    refused_with(&table, &auto().with_stage_order(["Cut"]), &["leaves out \"Paint\""]);
    refused_with(&table, &auto().with_stage_order(["Cut", "Pain"]), &["\"Pain\""]);
}

#[test]
fn a_sequence_column_orders_the_stages() {
    let table = "Job,Step,Operation,Machine,Time\nA,2,Bake,O,2\nA,1,Mix,B,1\nC,1,Bake,O,3\n";
    assert_eq!(read(table), "Mix[B] Bake[O]; A 1|2; C -|3");
}

#[test]
fn a_slip_of_case_or_spacing_adds_no_machine() {
    for (right, slip) in [
        ("Shelf,Cut,Saw", "Shelf,Cut,saw"),
        ("Shelf,Cut,Laser", "Shelf,CUT,Laser"),
        ("Chair,Paint", "Chair,Paint."),
        ("Desk,Cut,Saw", "desk,Cut,Saw"),
    ] {
        let table = PLAIN.replace(right, slip);
        assert_eq!(read(&table), SHOP);
        assert!(notes(&table).contains("--exact-names"));
        assert_ne!(
            read_with(&table, &auto().with_exact_names(true).with_separate_machines(true)),
            SHOP
        );
    }
    let table = "job,stage,machine,time\nA,Cut,Säge 1,1\nB,Cut,Sa\u{308}ge\u{a0}1,2\n";
    assert_eq!(read(table), "Cut[Säge 1]; A 1; B 2");
    assert_eq!(read("job,stage,machine,time\n1,1,1,5\n2,1.0,1.0,6"), "1[1]; 1 5; 2 6");
}

#[test]
fn names_that_are_used_side_by_side_stay_apart() {
    let table = "job,stage,machine,time\nj,s,m,1\nj,s,M,2\nJ,s,m,3\nJ,S,k,4\n";
    assert_eq!(read(table), "s[m,M] S[k]; j 1,2|-; J 3,-|4");
}

#[test]
fn a_stage_or_a_machine_column_may_be_missing() {
    let table = "job,stage,time\nA,Cut,1\nA,Paint,2\n";
    assert_eq!(read(table), "Cut[Cut] Paint[Paint]; A 1|2");
    assert_eq!(read_with(table, &auto().with_machines([2, 1])), "Cut[M1,M2] Paint[M1]; A 1,1|2");
    let table = "job,machine,time\nA,Saw 1,1\nA,Saw 2,2\nA,Oven,3\n";
    refused(table, &["--machines 2,1"]);
    assert_eq!(
        read_with(table, &auto().with_machines([2, 1])),
        "S1[Saw 1,Saw 2] S2[Oven]; A 1,2|3"
    );
}

#[test]
fn a_machine_at_two_stages_is_pointed_out() {
    refused(PLAIN.replace("Chair,Paint", "Chair,Pain"), &["\"Pain\" may be a misspelling"]);
    assert!(notes(PLAIN.replace("Chair,Paint", "Chair,Stain")).contains("\"Booth\" serves both"));
    assert_eq!(notes("job,stage,machine,time\nA,Cut,M1,1\nA,Paint,M1,2\n"), "");
}
