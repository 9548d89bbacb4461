//! Tables with several rows for a job and several times in a row, and routings.

use crate::*;

const ROWS: &str =
    "Desk,Cut,12,15.5,\nDesk,Paint,-,-,8\nChair,Cut,,6,\nChair,Paint,,,7.5\nShelf,Cut,3,4,x\n";

#[test]
fn a_job_may_have_a_row_for_each_stage_or_machine() {
    let once = ROWS.replace("Desk,Paint", ",Paint").replace("Chair,Paint", ",Paint");
    for table in [
        format!("Job,Stage,Saw,Laser,Booth\n{ROWS}"),
        format!("Plan\n\nPart,Operation,Saw (min),Laser (min),Booth (min)\n{once}Total,,15,25.5,15.5"),
        format!("Job,Operation,Machines,,\n,,Saw,Laser,Booth\n{once}"),
        format!("Job,Process,Processing time,,\nJob,Process,Saw,Laser,Booth\n{ROWS}"),
        format!(",,Machines,,\nJob,Process,Saw,Laser,Booth\n{ROWS}").replace(',', ";").replace('.', ","),
        "Stage,Job,Qty,Saw,Laser,Booth\nCut,Desk,9,12,15.5\n,Chair,9,,6\n,Shelf,9,3,4\nPaint,Desk,9,0,0,8\n,Chair,9,0,0,7.5".into(),
        "Job,Machine,Cut,Paint\nDesk,Saw,12,\n,Laser,15.5,\n,Booth,,8\nChair,Laser,6,\n,Booth,,7.5\nShelf,Saw,3,\n,Laser,4,".into(),
        "Cut\nJob,Saw,Laser\nDesk,12,15.5\nChair,-,6\nShelf,3,4\n\nPaint\nJob,Booth\nDesk,8\nChair,7.5".into(),
    ] {
        assert_eq!(read(&table), SHOP, "{table}");
    }
    assert_eq!(
        read("Job,Stage,M1,M2\nA,1,1,2\nA,2,3,-\nB,1,4,5\nB,2,6,-"),
        "1[M1,M2] 2[M1]; A 1,2|3; B 4,5|6"
    );
}

#[test]
fn a_wide_table_with_a_department_or_in_sections_stays_wide() {
    for table in [
        "Job,Department,Cut,Paint\nDesk,East,1,2\nChair,East,3,4",
        "Department,Job,Cut,Paint\nEast,Desk,1,2\nEast,Chair,3,4\nA note\nAnother",
        "East\nJob,Cut,Paint\nDesk,1,2\nWest\nJob,Cut,Paint\nChair,3,4",
    ] {
        assert_eq!(read(table), "Cut[Cut] Paint[Paint]; Desk 1|2; Chair 3|4");
    }
}

#[test]
fn a_long_table_stays_long_in_any_order_of_its_columns() {
    let rows: Vec<Vec<_>> =
        PLAIN.lines().map(|line| line.split(',').chain(["Note"]).collect()).collect();
    for code in 0..5_usize.pow(5) {
        let order: Vec<_> = (0..5).map(|place| code / 5_usize.pow(place) % 5).collect();
        if (0..5).all(|column| order.contains(&column)) {
            let line = |row: &Vec<&str>| {
                order.iter().map(|&k| row[k]).collect::<Vec<_>>().join(",") + "\n"
            };
            assert_eq!(read(rows.iter().map(line).collect::<String>()), SHOP, "{order:?}");
        }
    }
}

#[test]
fn a_long_table_under_unknown_headers_is_asked_about() {
    refused("Job,Stage,On,Takes\nA,Cut,Saw,1\nA,Paint,Booth,2", &["--columns"]);
    let table = "Job,Stage,Left,Right\nA,Cut,7,1\nA,Paint,8,2";
    refused(table, &["--columns", "--format wide"]);
    let wide = auto().with_layout(flowbound::formats::Layout::Wide);
    refused_with(table, &wide, &["\"Left\" serves both", "--separate-machines"]);
    let shop = read_with(table, &wide.with_separate_machines(true));
    assert_eq!(shop, "Cut[Left,Right] Paint[Left,Right]; A 7,1|8,2");
}

#[test]
fn faults_are_quoted_with_their_place() {
    let table = format!("Job,Stage,Saw,Laser,Booth\n{ROWS}");
    refused(table.replace("15.5", "1S.5"), &["line 2, column 4", "1S.5"]);
    refused(table.replace("7.5", "7,5"), &["line 5", "no name"]);
    refused(table.replace("Shelf", "Desk"), &["two times"]);
    refused(table.replace("3,4,x", ",,"), &["\"Shelf\" has no time"]);
    refused(table.replace("Chair,Paint", "Chair,"), &["line 5", "stage has no name"]);
    refused(table.replace(",,6", ",0,6"), &["--zero"]);
}

#[test]
fn operations_that_count_a_jobs_steps_are_no_stages() {
    let shop = "S1[M1,M2] S2[M3]; A 1,2|3; B 4,-|5";
    assert_eq!(
        read("Job,Operation,M1,M2,M3\nA,O11,1,2,-\n,O12,-,-,3\nB,O21,4,-,-\n,O22,-,-,5"),
        shop
    );
    let routing =
        "Job,Op,Machine,Time\nA,10,Saw,1\nA,20,Drill,2\nA,30,Booth,3\nB,10,Saw,4\nB,20,Booth,5";
    assert_eq!(read(routing), "Saw[Saw] Drill[Drill] Booth[Booth]; A 1|2|3; B 4|-|5");
    assert_eq!(
        read("Job,Operation,M1,M2\nA,1,1,2\nA,2,3,4\nB,1,5,6\nB,2,7,8"),
        "1[M1,M2] 2[M1,M2]; A 1,2|3,4; B 5,6|7,8"
    );
}

#[test]
fn a_job_shop_is_refused() {
    let crossing = "Job,Operation,Machine,Time\nA,1,M1,1\nA,2,M2,2\nB,1,M2,3\nB,2,M1,4";
    for table in [crossing, "Job,Operation,M1,M2\nA,O11,1,2\nA,O12,3,4\nB,O21,5,6\nB,O22,7,8"] {
        assert_eq!(refused(table, &["job shop", "--stage-order"]), ReadErrorKind::NotFlowShop);
    }
    let shop = read_with(crossing, &auto().with_stage_order(["1", "2"]));
    assert_eq!(shop, "1[M1,M2] 2[M2,M1]; A 1,-|2,-; B -,3|-,4");
}

#[test]
fn a_machine_cell_may_hold_a_list_or_a_count() {
    for list in ["\"M1, M2\"", "M1/M2", "M1 or M2"] {
        let table = format!("job,stage,machine,time\nA,Cut,{list},3\nB,Cut,M2,4");
        assert_eq!(read(&table), "Cut[M1,M2]; A 3,3; B -,4");
        assert!(notes(&table).contains("--exact-names"));
    }
    assert_eq!(read("job,stage,machine,time\nA,Clean,Wash/Dry,3"), "Clean[Wash/Dry]; A 3");
    let table = "job,stage,machine,time\nA,Cut,\"Saw, large\",1\nA,Cut,Saw,2";
    assert_eq!(read(table), "Cut[Saw, large,Saw]; A 1,2");
    for header in ["Machines", "Number of machines"] {
        let table = format!("Job,Stage,Time,{header}\nA,Cut,3,2\nA,Paint,4,1");
        assert_eq!(read(table), "Cut[M1,M2] Paint[M1]; A 3,3|4");
    }
}

#[test]
fn headings_between_machines_may_be_stages() {
    let table = "Job,Machine,Time\nCut,,\nA,Saw,1\nA,Laser,2\nPaint,,\nA,Booth,4";
    refused(table, &["line 5", "\"Paint\"", "--machines"]);
    assert_eq!(read_with(table, &auto().with_machines([2, 1])), "S1[Saw,Laser] S2[Booth]; A 1,2|4");
}
