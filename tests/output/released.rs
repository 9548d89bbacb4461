//! The files in `released/` were written by release 14e4c7b, and must never be written again.

use std::path::Path;

use crate::desk::Desk;

#[test]
fn the_releases_shops_and_results_open_whole() {
    let (desk, folder) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    for file in ["shop.json", "shop.xlsx", "plan.json", "plan.csv", "plan.xlsx"] {
        desk.write(file, std::fs::read(folder.join("tests/output/released").join(file)).unwrap());
    }
    for shop in ["shop.json", "shop.xlsx"] {
        desk.run(&format!("convert {shop} -o again.json")).succeeded();
        assert_eq!(desk.read("again.json"), desk.read("shop.json"));
        for plan in ["plan.json", "plan.csv", "plan.xlsx"] {
            let line = format!("solve {shop} --start {plan} --time-limit 0 --json");
            let result = desk.run(&line).succeeded().json();
            assert_eq!(result["makespan"], 168.5, "{shop}, {plan}");
        }
    }
}
