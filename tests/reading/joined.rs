//! Shops in several tables, and rules as columns.

use flowbound::formats::read_instance;
use flowbound::{Objective, Value};

use crate::workbooks::book;
use crate::*;

const ROUTING: (&str, &str) = (
    "Routing",
    "Product,Step,Operation,Machine,Minutes per unit\nDesk,10,Cut,Saw,2\nDesk,20,Paint,Booth,3\nChair,10,Cut,Saw,1.5",
);
const ORDERS: (&str, &str) = ("Orders", "Order,Product,Qty\nA,Desk,10\nB,chair,4");
const JOINED: &str = "Cut[Saw] Paint[Booth]; A 20|30; B 6|-";
const TIMES: (&str, &str) = ("Times", "Job,Cut,Paint\nDesk,4,2\nChair,8,6");

#[test]
fn orders_take_the_times_of_their_products() {
    let stock = ("Stock", "Product,Qty,Reserved\nDesk,99,1\nChair,98,2");
    let loaded = load(book(&[stock, ORDERS, ROUTING]), &auto());
    assert_eq!(show(loaded.instance()), JOINED);
    let meanings: Vec<_> = loaded.tables().iter().map(|table| table.meaning).collect();
    assert_eq!(meanings, [None, Some("orders"), Some("processing times")]);
    assert!(loaded.notes().contains(&"left out sheet \"Stock\"".to_string()));
    refused(
        book(&[("Orders", "Order,Product,Qty\nA,Dessk,1"), ROUTING]),
        &["cell C3", "\"Dessk\"", "they have \"Desk\""],
    );
    refused(
        book(&[("Orders", "Order,Product,Qty\nA,Desk,1\nB,Desk"), ROUTING]),
        &["job \"B\" needs a quantity"],
    );
}

#[test]
fn each_row_of_the_orders_is_a_job() {
    let jobs = |orders| {
        load(book(&[("Orders", orders), ROUTING]), &auto())
            .instance()
            .jobs()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(jobs("Order,Product,Qty\nA,Desk,1\nA,Chair,1\nB,Desk,0"), "A/Desk A/Chair");
    assert_eq!(jobs("Product,Qty\nDesk,1\nDesk,1"), "Desk/1 Desk/2");
    refused(book(&[("Orders", "Order,Product,Qty\nA,Desk,1\nA,Desk,1"), ROUTING]), &["twice"]);
}

#[test]
fn a_folder_and_a_stack_of_tables_are_workbooks_too() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("01. orders.csv"), ORDERS.1.replace(',', ";")).unwrap();
    std::fs::write(folder.path().join("routing.xlsx"), book(&[("Sheet1", ROUTING.1)])).unwrap();
    std::fs::write(folder.path().join("photo.png"), [0, 1]).unwrap();
    let loaded = read_instance(folder.path(), &auto()).unwrap();
    assert_eq!(show(loaded.instance()), JOINED);
    assert!(loaded.notes()[0].contains("photo.png"));
    assert_eq!(read(format!("Orders\n{}\n\nRouting\n{}", ORDERS.1, ROUTING.1)), JOINED);
}

#[test]
fn a_quantity_multiplies_only_on_evidence() {
    let table = |header| format!("job,stage,machine,{header},qty\nA,Cut,Saw,4,10");
    assert_eq!(read(table("time")), "Cut[Saw]; A 4");
    assert!(notes(table("time")).contains("--per-unit"));
    assert_eq!(read_with(table("time"), &auto().with_per_unit(true)), "Cut[Saw]; A 40");
    for (header, time) in [("min/pc", "40"), ("hours per 100 pcs", "0.4"), ("pcs per hour", "150")]
    {
        assert_eq!(read(table(header)), format!("Cut[Saw]; A {time}"), "{header}");
    }
    assert_eq!(
        read("job,stage,machine,min per batch,qty,batch size\nA,Cut,Saw,4,10,3"),
        "Cut[Saw]; A 16"
    );
    let endless = "job,stage,machine,rate_cph,qty\nA,Fill,Line,7,1";
    assert_eq!(read(endless), "Fill[Line]; A 8.58");
    assert!(notes(endless).contains("rounded up to 2 decimals"));
    assert_eq!(read_with(endless, &auto().with_round(0)), "Fill[Line]; A 9");
}

#[test]
fn lists_give_the_stages_their_machines() {
    let with = |list| read(book(&[TIMES, ("Plant", list)]));
    assert_eq!(
        with("Stage,Machines\nPaint,1\nCut,2"),
        "Cut[M1,M2] Paint[M1]; Desk 4,4|2; Chair 8,8|6"
    );
    assert_eq!(
        with("Machine,Stage,OEE\nSaw,Cut,100\nLaser,Cut,80\nBooth,Paint,50"),
        "Cut[Saw,Laser] Paint[Booth]; Desk 4,5|4; Chair 8,10|12"
    );
    assert_eq!(
        with("Machine,Stage,Products\nSaw,Cut,Desk\nLaser,Cut\nBooth,Paint"),
        "Cut[Saw,Laser] Paint[Booth]; Desk 4,4|2; Chair -,8|6"
    );
    let by_machine = book(&[
        ("Times", "Job,Saw,Laser,Booth\nDesk,1,2,3"),
        ("Machines", "Machine,Stage\nSaw,Cut\nLaser,Cut\nBooth,Paint"),
    ]);
    assert_eq!(read(by_machine), "Cut[Saw,Laser] Paint[Booth]; Desk 1,2|3");
    let centres = ("Resources", "Machine,Machine type\nS1,Saw\nS2,Saw\nBooth,Booths");
    assert_eq!(
        read(book(&[ORDERS, ROUTING, centres])),
        "Cut[S1,S2] Paint[Booth]; A 20,20|30; B 6,6|-"
    );
    refused(
        book(&[TIMES, ("Plant", "Machine,Stage\nRobot,Cut\nRobot,Paint")]),
        &["\"Robot\" serves both"],
    );
}

#[test]
fn eligibility_narrows_the_choice() {
    let times = ("Times", "Job,Cut/Saw,Cut/Laser,Paint/Booth\nDesk,1,2,3\nChair,4,5,6");
    for table in [
        "Job,Eligible machines\nDesk,Laser\nChair,Saw|Laser",
        "Job,Machine\nDesk,Laser",
        "Job,Saw,Laser\nDesk,0,1\nChair,x,x",
    ] {
        assert_eq!(
            read(book(&[times, ("Eligibility", table)])),
            "Cut[Saw,Laser] Paint[Booth]; Desk -,2|3; Chair 4,5|6"
        );
    }
}

#[test]
fn lines_with_rates_need_no_routing() {
    let lines = ("Lines", "line_id,rate_cph,eligible_skus\nL1,60,Desk|Chair\nL2,120,Desk");
    assert_eq!(read(book(&[ORDERS, lines])), "Lines[L1,L2]; A 10,5; B 4,-");
}

#[test]
fn each_sheet_may_be_a_stage() {
    let sheets = [
        ("Cut", "Job,Saw,Laser\nDesk,12,15.5\nChair,-,6\nShelf,3,4"),
        ("Paint", "Job,Booth\nDesk,8\nChair,7.5"),
    ];
    assert_eq!(read(book(&sheets)), SHOP);
    let numbered = [("Stage 2", "Job,M1\nDesk,3"), ("Stage 1", "Job,M1,M2\nDesk,1,2")];
    assert_eq!(read(book(&numbered)), "Stage 1[M1,M2] Stage 2[M1]; Desk 1,2|3");
    refused(book(&[("May", TIMES.1), ("June", TIMES.1)]), &["--sheet May", "--sheet June"]);
}

#[test]
fn changeovers_hold_where_their_sheet_or_their_rows_say() {
    let with = |name, table| rules(&load(book(&[TIMES, (name, table)]), &auto()));
    let square = "Desk [0, 5], Chair [7, 0]";
    assert_eq!(
        with("Changeover Paint", ",Desk,Chair\nDesk,0,5\nChair,7,0"),
        [format!("Paint: {square}")]
    );
    assert_eq!(
        with("Sheet2", "To \\ From,Desk,Chair\nDesk,0,7\nChair,5,0"),
        ["Cut", "Paint"].map(|stage| format!("{stage}: {square}"))
    );
    assert_eq!(
        with("Wheel", "stage,from_sku,to_sku,setup\nCut,Desk,Chair,5\nCut,Chair,Desk,7"),
        [format!("Cut: {square}")]
    );
    assert_eq!(with("Setups", "Job,Paint\nDesk,5\nChair,7"), ["Paint: Desk 5, Chair 7"]);
    let gap = book(&[TIMES, ("Setups", "From,To,Time\nDesk,Chair,5")]);
    assert!(notes(gap).contains(
        "warning: sheet \"Setups\" gives no time for the change from \"Chair\" to \"Desk\""
    ));
    refused(
        book(&[TIMES, ("Setups", ",Desk,Chair\nDesk,Yes,No\nChair,Yes,Yes")]),
        &["\"Yes\"", "--ignore Setups"],
    );
    refused(
        book(&[TIMES, ("Setups Paintt", ",Desk,Chair\nDesk,0,5\nChair,7,0")]),
        &["close to \"Paint\""],
    );
}

#[test]
fn setups_by_product_and_by_family_go_together() {
    let routing = (
        "Routing",
        "Product,Stage,Machine,Time,Setup\nDesk,Cut,Saw,1,4\nBed,Cut,Saw,1,5\nChair,Cut,Saw,1,6\nDesk,Paint,Booth,1\nBed,Paint,Booth,1\nChair,Paint,Booth,1",
    );
    let products = ("Products", "Product,Colour\nDesk,Red\nBed,Red\nChair,Blue");
    let colours = |name| (name, ",Red,Blue\nRed,1,8\nBlue,9,2");
    let mut found = rules(&load(book(&[routing, products, colours("Changeover Paint")]), &auto()));
    found.sort();
    assert_eq!(
        found,
        ["Cut: Desk 4, Bed 5, Chair 6", "Paint: Desk [1, 1, 8], Bed [1, 1, 8], Chair [9, 9, 2]"]
    );
    refused(
        book(&[routing, products, colours("Changeover Cut")]),
        &["--ignore Setup", "--ignore \"Changeover Cut\""],
    );
}

#[test]
fn particular_transfers_outrank_general_ones() {
    let table = ("Transport", "From stage,To stage,Job,Time\nCut,Paint,Desk,9\nCut,Paint,,2");
    assert_eq!(
        rules(&load(book(&[TIMES, table]), &auto())),
        ["Cut > Paint: 2", "Cut > Paint: 9 for Desk"]
    );
}

#[test]
fn one_table_holds_every_rule_and_ignoring_them_gives_the_plain_shop() {
    let headers = ["release", "due", "weight", "family", "setup", "transfer", "buffer", "max wait"];
    let table = format!(
        "job,stage,machine,time,{}\nA,Cut,Saw,1,5,-30,2,Oak,3,4,0,9\nA,Paint,Booth,2,,,,,,,,",
        headers.join(",")
    );
    let loaded = load(&table, &auto());
    let (shop, stage) = (loaded.instance(), loaded.instance().rules().stage(0));
    assert_eq!(
        (shop.rules().job(0).release, shop.due(0), shop.weight(0)),
        (5.into(), Some(Value::from(-30)), 2.into())
    );
    assert_eq!((stage.buffer, stage.max_wait), (Some(0), Some(9.into())));
    assert_eq!(rules(&loaded), ["Cut: Oak 3", "Cut > : 4"]);
    assert!(headers.iter().all(|header| notes(&table).contains(&format!("\"{header}\""))));
    let plain = load("job,stage,machine,time\nA,Cut,Saw,1\nA,Paint,Booth,2", &auto());
    assert_eq!(load(&table, &auto().with_ignored(headers)).instance(), plain.instance());
}

#[test]
fn a_priority_is_no_weight() {
    let table = "Job,Cut,Due,Priority\nA,1,5,1\nB,2,5,3";
    assert!(!load(table, &auto()).instance().has_weights());
    refused_with(
        table,
        &auto().with_objective(Objective::Tardiness),
        &["\"weight\"", "--ignore Priority"],
    );
}

#[test]
fn all_lengths_get_the_smallest_unit() {
    let loaded = load("job,stage,machine,time_h,setup_min,due (days)\nA,Cut,Saw,1.5,20,2", &auto());
    assert_eq!(
        (show(loaded.instance()), loaded.instance().due(0)),
        ("Cut[Saw]; A 90".into(), Some(2880.into()))
    );
    refused(
        "job,stage,machine,time_h,setup_min,release\nA,Cut,Saw,1.5,20,2",
        &["no unit", "--unit"],
    );
    let by_row = load(
        "job,stage,machine,time,unit,setup\nA,Cut,Saw,1,h,0.5\nA,Paint,Booth,30,min,10",
        &auto(),
    );
    assert_eq!(rules(&by_row), ["Cut: A 30", "Paint: A 10"]);
}
