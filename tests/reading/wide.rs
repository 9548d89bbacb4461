//! Wide tables, either way round.

use flowbound::formats::Layout;

use crate::*;

const ROWS: &str = "Desk,12,15.5,8\nChair,-,6,7.5\nShelf,3,4,\n";
const FLOW: &str = "Cut[Cut] Paint[Paint]; Desk 1|2; Chair 3|4";

#[test]
fn headers_put_machines_in_stages() {
    for header in [
        "job,Cut/Saw,Cut/Laser,Paint/Booth",
        ",Cut / Saw (min),cut/Laser (min),Paint/Booth (min)",
        "Part,Cut: Saw,Cut: Laser,Paint: Booth",
        "Plan for May,week,14\nName,Cut - Saw,Cut - Laser,Paint - Booth",
        ",Cut,,Paint\nJob,Saw,Laser,Booth",
        "Job,Cut,,Paint\n,Saw,Laser,Booth",
        "Times\n\n,Cut,Cut,Paint\n,Saw,Laser,Booth\n,min,min,min",
        "Stage,Cut,Cut,Paint\nMachine,Saw,Laser,Booth\nJob,,,",
        "job,Cut/Saw,Cut/Laser,Paint/Booth\n,,-,",
        "Line 2,Cut,,Paint\nJob,Saw,Laser,Booth",
    ] {
        assert_eq!(read(format!("{header}\n{ROWS}")), SHOP, "{header}");
    }
}

#[test]
fn names_may_be_numbers() {
    let rows = "\n1,4,5,6\n2,7,8,9";
    for (header, stages) in [
        ("Stage,1,1,2\nMachine,1,2,1", "1[1,2] 2[1]"),
        (",Cut,,Paint\nJob,101,102,205", "Cut[101,102] Paint[205]"),
        ("Job,S1_M1,S1_M2,S2_M1", "S1[M1,M2] S2[M1]"),
    ] {
        assert_eq!(read(format!("{header}{rows}")), format!("{stages}; 1 4,5|6; 2 7,8|9"));
    }
    for header in [",1,2,3", "Job,1,2,3", "Job/Machine,1,2,3"] {
        for delimiter in [",", "\t"] {
            let table = format!("{header}{rows}").replace(',', delimiter);
            assert_eq!(read(table), "1[1] 2[2] 3[3]; 1 4|5|6; 2 7|8|9");
        }
    }
}

#[test]
fn a_single_stage_or_job_is_a_shop() {
    assert_eq!(read(",Cut,Cut\njob,A,B\nDesk,1,2"), "Cut[A,B]; Desk 1,2");
    let broken = ",\"Cut\nup\",\"Cut\nup\"\nJob,A,B\nDesk,1,2";
    assert_eq!(read(broken), "Cut\nup[A,B]; Desk 1,2");
    refused(",\"Cut\nup\",\nJob,A,B\nDesk,1,2", &["a title or a stage"]);
    assert_eq!(read(",Cut\njob,A\nDesk,1"), "Cut[A]; Desk 1");
    assert_eq!(read("job,Cut/A\nDesk,1"), "Cut[A]; Desk 1");
}

#[test]
fn in_the_form_that_we_write_any_name_will_do() {
    let table = ",1.5,1.5,job,'-\njob,machine,12:30,time,x\njob,1,2,3,4\nTotal,5,6,7,8";
    assert_eq!(read(table), "1.5[machine,12:30] job[time] -[x]; job 1,2|3|4; Total 5,6|7|8");
}

#[test]
fn a_title_is_no_stage() {
    for title in [
        "Plan,,",
        ",Processing times,",
        ",Machines,",
        "Line 2, week 14, by Ann",
        "Date:,2024-05-01,",
    ] {
        assert_eq!(read(format!("{title}\nJob,Cut,Paint\nDesk,1,2\nChair,3,4")), FLOW, "{title}");
    }
    let table = ",Line A,\nJob,Cut,Paint\nDesk,1,2\nChair,3,4";
    refused(table, &["\"Line A\"", "--machines 2", "--machines 1,1"]);
    assert_eq!(read_with(table, &auto().with_machines([1, 1])), FLOW);
    assert_eq!(
        read_with(table, &auto().with_machines([2])),
        "Line A[Cut,Paint]; Desk 1,2; Chair 3,4"
    );
}

#[test]
fn ungrouped_machines_are_grouped_by_the_user() {
    let table = format!(",M1,M2,M3\n{ROWS}");
    refused(&table, &["--machines"]);
    let shop = read_with(&table, &auto().with_machines([2, 1]));
    assert_eq!(shop, SHOP.replace("Cut[Saw,Laser] Paint[Booth]", "S1[M1,M2] S2[M3]"));
    refused_with(&table, &auto().with_machines([2, 2]), &["4 machines", "times for 3"]);
    refused("Job,Saw A,Saw B,Oven\nDesk,1,2,3", &["--machines 2,1"]);
    for header in ["M11,M12,M21", "M1,M2,M1", "Stage 1,Stage 1,Stage 2"] {
        refused(format!("Job,{header}\nDesk,1,2,3"), &["--machines"]);
    }
}

#[test]
fn a_time_for_each_stage_serves_identical_machines() {
    let shop = "Cut[M1,M2] Paint[M1]; Desk 1,1|2";
    assert_eq!(read_with("Job,Cut,Paint\nDesk,1,2", &auto().with_machines([2, 1])), shop);
    assert_eq!(read("Job,Cut,Paint\nMachines,2,1\nDesk,1,2"), shop);
    assert_eq!(read("Job,Cut (2 machines),Paint (1 machine)\nDesk,1,2"), shop);
    assert_eq!(read(",Cut,Paint\nJob,2 machines,1 machine\nDesk,1,2"), shop);
    assert_eq!(read("Stage,Number of machines,Desk\nCut,2,1\nPaint,1,2"), shop);
    assert_eq!(
        read("Job,Stage 2,Stage 1\nDesk,2,1\nChair,,3"),
        "Stage 1[Stage 1] Stage 2[Stage 2]; Desk 1|2; Chair 3|-"
    );
}

#[test]
fn totals_and_other_columns_are_passed_over() {
    for table in [
        "Job,Cut,Paint,Total\nDesk,1,2,3\nChair,3,4,7\nTotal,4,6,10\nAverage,2,3,5\nAll in minutes",
        "No.,Job,Qty,Cut,Paint,Due date,Remark\n1,Desk,5,1,2,2024-05-01,rush\n2,Chair,6,3,4,2024-05-02,",
        "Job,Cut,Paint\nTotal,4,6\nDesk,1,2\nChair,3,4",
        ",job,Cut,Paint\n0,Desk,1,2\n1,Chair,3,4",
        "Job,Cut,Paint,Wood\nDesk,1,2,oak\nChair,3,4,ash",
        ",,,\n,Job,Cut,Paint,\n,Desk,1,2,\n,,,,\n,Chair,3,4,",
    ] {
        assert_eq!(read(table), FLOW, "{table}");
    }
    let table =
        ",Cut,,Paint,\nJob,Saw,Laser,Booth,Total\nDesk,12,15.5,8,1\nChair,,6,7.5,1\nShelf,3,4,,1";
    assert_eq!(read(table), SHOP);
    assert!(notes(table).contains("left out 1 column: \"Total\""));
    assert_eq!(
        read("Job,Cut,Paint\nDesk,5,6\nTotal,1,2"),
        "Cut[Cut] Paint[Paint]; Desk 5|6; Total 1|2"
    );
}

#[test]
fn other_columns_may_fill_both_header_rows() {
    let table =
        ",Order,Cut,,Due,Total,Remarks\nJob,Qty,Saw,Laser,date,(min),by Ann\nDesk,9,1,2,30,3,ok";
    assert_eq!(read(table), "Cut[Saw,Laser]; Desk 1,2");
    let table = ",Cut,,Check,\nJob,Tool,Saw,A,B\nDesk,9,1,2,3";
    assert_eq!(read_with(table, &auto().with_ignored(["Tool", "Check"])), "Cut[Saw]; Desk 1");
}

#[test]
fn a_doubtful_column_is_asked_about() {
    for (table, header) in
        [("Job,Cut/Saw,Pack\nDesk,1,2", "Pack"), ("Job,Cut,Setup\nDesk,1,2", "Setup")]
    {
        refused(table, &[header, "--ignore", "--stage-order"]);
        assert!(read_with(table, &auto().with_ignored([header])).ends_with("Desk 1"));
        assert!(read_with(table, &auto().with_stage_order(["Cut", header])).ends_with("Desk 1|2"));
    }
    let table = "Ref,Cut\n7,1\n9,2";
    refused(table, &["--columns Ref"]);
    assert_eq!(read_with(table, &auto().with_columns(["Ref"])), "Cut[Cut]; 7 1; 9 2");
}

#[test]
fn a_row_per_stage_is_told_by_the_headers() {
    for table in [
        "Stage,Machine,Desk,Chair,Shelf\nCut,Saw,12,,3\n,Laser,15.5,6,4\nPaint,Booth,8,7.5,",
        "Machine,Stage,Desk,Chair,Shelf,Total\nSaw,Cut,12,,3,15\nLaser,Cut,15.5,6,4,25.5\nBooth,Paint,8,7.5,,15.5\nTotal,,35.5,13.5,7,56",
        ",Desk,Chair,Shelf\nCut/Saw,12,,3\nCut/Laser,15.5,6,4\nPaint/Booth,8,7.5,\nA note",
    ] {
        assert_eq!(read(table), SHOP, "{table}");
    }
    assert_eq!(read("Stage,Desk,Chair\nCut,1,3\nPaint,2,4"), FLOW);
    assert_eq!(read("Job,J1,J2\nM1,1,3\nM2,2,4"), "M1[M1] M2[M2]; J1 1|2; J2 3|4");
    assert_eq!(read("Job,Cut,Paint\nM1,1,2\nM2,3,4"), "Cut[Cut] Paint[Paint]; M1 1|2; M2 3|4");
}

#[test]
fn where_the_headers_do_not_tell_the_user_does() {
    let table = ",Desk,Chair\nCut,1,3\nPaint,2,4";
    assert!(notes(table).contains("--transpose"));
    assert_eq!(read_with(table, &auto().with_transpose(true)), FLOW);
    assert_eq!(
        read_with("Stage,Cut,Paint\nDesk,1,2\nChair,3,4", &auto().with_transpose(false)),
        FLOW
    );
    refused("5,6\n7,8", &["--format wide"]);
    assert_eq!(
        read_with("5,6\n7,8", &auto().with_layout(Layout::Wide)),
        "M1[M1] M2[M2]; J1 5|6; J2 7|8"
    );
}

#[test]
fn a_corner_may_name_the_numbers_beside_it() {
    assert_eq!(read("Job,1,2\nM1,5,6\nM2,7,8"), "M1[M1] M2[M2]; 1 5|7; 2 6|8");
    assert_eq!(read("Machine,1,2\nJ1,5,6\nJ2,7,8"), "1[1] 2[2]; J1 5|6; J2 7|8");
    assert!(read("Job,A,B\nMachine 1,5,6\nMachine 2,7,8").ends_with("A 5|7; B 6|8"));
    refused("Jobs,1,2\nCut,5,6\nSew,7,8", &["--transpose if", "--transpose false"]);
}

#[test]
fn a_statistic_is_told_from_a_job_by_its_figures() {
    let table = "Job,Cut,Paint\nDesk,1,2\nChair,3,4\n";
    assert_eq!(read(format!("{table}Oak total,4,6\nMin,1,2\nMax,3,4\nGrand total,4,6")), FLOW);
    assert_eq!(
        read(format!("{table}Max,2,2\nTotal Oil,9,9")),
        format!("{FLOW}; Max 2|2; Total Oil 9|9")
    );
}

#[test]
fn a_long_table_is_not_taken_for_a_wide_one() {
    refused("What,Where,On,Long\nDesk,Cut,Saw,3\nChair,Cut,Laser,4", &["--columns"]);
    refused(
        "Job,Op 1 machine,Op 1 time,Op 2 time\nDesk,Saw,3,4",
        &["\"Op 1 machine\"", "--ignore"],
    );
}

#[test]
fn faults_are_quoted_with_their_place() {
    let table = format!("job,Cut/Saw,Cut/Laser,Paint/Booth\n{ROWS}");
    refused(table.replace("15.5", "1S.5"), &["line 2, column 3", "1S.5"]);
    refused(table.replace("12,15.5,8", "a,b,c"), &["line 2, column 2", "\"a\""]);
    refused(table.replace("15.5", "15,5"), &["line 2"]);
    refused(table.replace("3,4,", "3,4,5,"), &["line 4", "decimal comma"]);
    refused(table.replace("-,", ""), &["line 3", "3 cells"]);
    refused(table.replace("Chair", "Desk"), &["line 3", "\"Desk\" is at line 2"]);
    refused(table.replace("Desk", ""), &["line 2", "no name"]);
    refused(table.replace("Laser", "Saw"), &["two machines called \"Saw\""]);
    refused(table.replace("3,4,", "-,-,-"), &["\"Shelf\" has no time"]);
    assert_eq!(notes(table.replace("3,4,", ",,")), "left out 1 row: \"Shelf\"");
    refused("Job,Cut\nJ1,1\nJ2,\nJ3,3", &["\"J2\" has no time"]);
    refused(table.replace("12", "0"), &["--zero"]);
    refused("Job,Cut,Paint\n,5,7\nChair,3,4", &["line 2", "no name"]);
    refused("Job,Cut,Paint\nDesk,one,2\nChair,3,4", &["\"one\""]);
    refused_with(&table, &auto().with_ignored(["Lazer"]), &["--ignore", "Lazer"]);
    refused("Job,Cut,Paint,Dry (h)\nDesk,1,2,3", &["column 4", "unit"]);
}
