use crate::Desk;

#[test]
fn a_seed_gives_the_same_file_for_ever() {
    let (desk, line) = (Desk::new(), "generate --jobs 2 --machines 2,1 --seed 42");
    let expected = "job,stage,machine,time\nJ1,S1,M1,44\nJ1,S1,M2,22\nJ1,S2,M1,48\n\
                    J2,S1,M1,73\nJ2,S1,M2,27\nJ2,S2,M1,36\n";
    assert_eq!(desk.ok(line).out, expected);
    desk.ok(&format!("{line} -o shop.csv"));
    assert_eq!(desk.read("shop.csv"), expected);
}

#[test]
fn stages_kind_and_times_shape_the_shop() {
    let desk = Desk::new();
    desk.ok("generate --jobs 9 --stages 4 --machines 3 --kind identical --times 7..8 -o shop.csv");
    let times = desk.column("shop.csv", "time");
    assert_eq!(times.len(), 9 * 4 * 3);
    assert!(times.chunks(3).all(|stage| stage == ["7"; 3] || stage == ["8"; 3]));
    assert!(times.iter().any(|time| *time != times[0]));
}

#[test]
fn a_bad_request_names_its_cause_and_writes_nothing() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--jobs 0 --machines 2", "no jobs"),
        ("--jobs 2 --machines 2,0", "no machine"),
        ("--jobs 999999999999 --machines 2", "limit"),
        ("--jobs 2 --machines 2 --stages 99999999999", "limit"),
        ("--jobs 2 --machines 2,2 --stages 3", "--stages says 3"),
        ("--jobs 2 --machines 2 --times 9..3", "range of times"),
        ("--jobs 2 --machines 2 --times 1.5..3", "whole numbers"),
        ("--jobs 2 --machines 2 --setups 9..3", "--setups must be"),
        ("--jobs 2 --machines 2 --families 0", "--families must be"),
        ("--jobs 99999 --machines 2 --setups 1..9", "fewer families"),
        ("--jobs 2 --machines 2,2 --buffer S3=0", "stage S3"),
        ("--jobs 2 --machines 2,2 --closed 101", "--closed must be"),
        ("--jobs 2 --machines 2 --shifts 0..9,5..20", "--shifts must be"),
        ("--jobs 2 --machines 2 --shifts 0..4 --no-pause", "no way through"),
    ] {
        desk.refuses(&format!("generate {flags} -o shop.csv"), cause);
    }
    assert!(!desk.path("shop.csv").exists());
}

#[test]
fn table1_draws_the_shape_from_the_seed() {
    let desk = Desk::new();
    let shops = [1, 2, 3, 1].map(|seed| desk.ok(&format!("generate --table1 --seed {seed}")).out);
    assert_eq!(shops[0], shops[3]);
    assert_eq!(
        shops.map(|shop| shop.lines().last().unwrap().to_owned()),
        ["J5,S3,M1,37", "J5,S3,M1,71", "J4,S4,M3,33", "J5,S3,M1,37"]
    );
    desk.refuses("generate --table1 --jobs 4", "--jobs");
    desk.refuses("generate --machines 2", "--jobs");
}

const EVERY_RULE: &str = "generate --jobs 4 --machines 2,2,1 --seed 42 --ineligible 20 \
    --releases 0..50 --families 2 --setups 1..9 --first-setups 1..9 --setups-by-machine \
    --transfers 1..9 --transfers-by-machine --closed 50 --max-wait S2=10 --buffer S1=1 \
    --shifts 0..240,270..960 --no-pause S3";

#[test]
fn a_seed_gives_the_same_rules_for_ever() {
    let desk = Desk::new();
    desk.write("shop.json", &desk.ok(EVERY_RULE).out);
    desk.ok("compare shop.json --methods exact -o runs.csv");
    assert_eq!(desk.column("runs.csv", "instance_digest"), ["x965a2b573053359d"]);
}

#[test]
fn a_method_that_refuses_a_rule_gets_a_row_with_the_cause() {
    let desk = Desk::new();
    desk.ok(&format!("{EVERY_RULE} -o shop.json"));
    desk.ok("compare shop.json --methods auto,milp -o runs.csv");
    assert_eq!(desk.column("runs.csv", "status"), ["optimal", "error"]);
    assert!(desk.column("runs.csv", "message")[1].starts_with("milp does not model setups"));
}
