//! From a planner's workbook to a dated plan, and to planning again, with the command.

use tempfile::TempDir;

struct Desk(TempDir);

impl Desk {
    /// A folder with the template, and a plan for it in every format.
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.run("template shop.xlsx", 0);
        desk.run("solve shop.xlsx -o plan.json", 0);
        for format in ["csv", "xlsx"] {
            desk.run(&format!("solve shop.xlsx --start plan.json -o plan.{format}"), 0);
        }
        desk
    }

    /// All that the command prints.
    #[track_caller]
    fn run(&self, line: &str, code: i32) -> String {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_flowbound"));
        let done = command.current_dir(self.0.path()).args(line.split(' ')).assert().code(code);
        let output = done.get_output();
        String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into()
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn a_dated_plan_is_dated_everywhere_and_is_read_back() {
    let desk = Desk::new();
    assert!(desk.text("plan.csv").contains(",2027-03-01 06:"));
    assert!(desk.text("plan.json").contains(r#""start_at": "2027-03-01 06:"#));
    for plan in ["plan.csv", "plan.xlsx", "plan.json"] {
        assert!(desk.run(&format!("check shop.xlsx {plan}"), 0).contains("It ends at 2027-03-0"));
    }
    let said = desk.run("solve shop.xlsx --gantt chart.svg --by-job jobs.csv", 0);
    assert!(
        said.contains("2027-03-01 06:00 to 2027-03-0") && said.contains("with times in minutes")
    );
    assert!(desk.text("chart.svg").contains(">Tue 2 Mar<"));
    assert!(desk.text("jobs.csv").contains(",2027-03-01 14:00,"));
    // The plan keeps its dates when time 0 is another moment.
    for plan in ["plan.csv", "plan.json"] {
        desk.run(&format!("check shop.xlsx {plan} --begin 2027-02-27"), 0);
    }
}

#[test]
fn planning_again_takes_a_date() {
    let desk = Desk::new();
    let said = desk.run("solve shop.xlsx --start plan.xlsx --now 2027-03-01T09:00 --json", 0);
    assert!(said.contains(r#""now": 180"#), "{said}");
    let said = desk.run("solve shop.xlsx --start plan.xlsx --now 2027-02-01", 2);
    assert!(said.contains("before the plan's begin"));
}

#[test]
fn a_file_is_explained_and_the_template_replaces_nothing() {
    let desk = Desk::new();
    let said = desk.run("explain shop.xlsx -q", 0);
    for part in [
        "sheet \"Orders\": orders",
        "  quantity: \"Quantity\"",
        "Cut: 72 on Panel saw, 108 on Router",
    ] {
        assert!(said.contains(part), "{said}");
    }
    assert!(desk.run("template shop.xlsx", 2).contains("exists"));
}
