//! The Gantt chart in headless Chromium. Set `CHROMIUM` if the browser is not on the path.

use std::process::Command;
use std::time::Duration;

use flowbound::formats::{ChartFormat, terminal_text, write_gantt};
use flowbound::study::{Recipe, generate};
use flowbound::{Instance, Outcome, Settings, solve};
use serde::Deserialize;

use crate::desk::{AWKWARD, Desk};

/// What `probe.js` found.
#[derive(Deserialize)]
struct Report {
    bars: Vec<Bar>,
    tip: String,
    bound: String,
    scripts: usize,
    foreign: usize,
    pictured: Vec<[String; 5]>,
}

#[derive(Debug, Deserialize)]
struct Bar {
    fields: [String; 5],
    from: f64,
    to: f64,
    height: f64,
    label: String,
}

fn chromium() -> Option<String> {
    let given = std::env::var("CHROMIUM").ok();
    let usual = ["chromium", "chromium-browser", "google-chrome"];
    let names: Vec<&str> = given.as_deref().into_iter().chain(usual).collect();
    crate::common::tool(&names, "--version", "a browser test")
}

fn open(browser: &str, shop: &Instance, outcome: &Outcome) -> Report {
    let draw = |format| write_gantt(shop, outcome.schedule(), Some(outcome.lower_bound()), format);
    let svg = serde_json::to_string(&draw(ChartFormat::Svg)).unwrap().replace('<', "\\u003c");
    let (desk, probe) = (Desk::new(), include_str!("probe.js"));
    desk.write(
        "chart.html",
        format!("{}<script>const svg = {svg};\n{probe}</script>", draw(ChartFormat::Html)),
    );

    let mut command = Command::new(browser);
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    command.args(["--disable-background-networking", "--disable-component-update"]);
    command.args(["--window-size=1280,800", "--dump-dom"]);
    command.arg(format!("--user-data-dir={}", desk.path("profile").display()));
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&desk.path("").metadata().unwrap()) == 0 {
        // Chromium has no sandbox for root.
        command.arg("--no-sandbox");
    }
    let output = command.arg(desk.path("chart.html")).output().unwrap();
    let (page, log) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    let numbers = page.split("REPORT").nth(1).unwrap_or_else(|| panic!("no report: {log}"));
    let bytes: Vec<u8> = numbers.split_whitespace().map(|byte| byte.parse().unwrap()).collect();
    serde_json::from_slice(&bytes).unwrap()
}

/// Checks that each operation is drawn once, where it belongs, and returns the share with a label.
fn finds_every_operation(browser: &str, shop: &Instance) -> f64 {
    let outcome = solve(shop, &Settings::default().with_time_limit(Duration::ZERO)).unwrap();
    let report = open(browser, shop, &outcome);
    let operations = outcome.schedule().operations();
    assert_eq!([report.bars.len(), report.pictured.len()], [operations.len(); 2]);
    for op in operations {
        let (start, end) = (op.start().to_string(), op.end().to_string());
        let fields = [op.job(), op.stage(), op.machine(), &start, &end].map(terminal_text);
        assert!(report.pictured.iter().any(|found| *found == fields), "{op:?}");
        let bar = report.bars.iter().find(|bar| bar.fields == fields);
        let bar = bar.unwrap_or_else(|| panic!("{op:?} is not drawn"));
        let off = |share: f64, time: f64| (share - time / outcome.makespan().as_f64()).abs();
        let error = off(bar.from, op.start().as_f64()).max(off(bar.to, op.end().as_f64()));
        assert!(error < 0.002 && bar.height > 10.0 && fields[0].ends_with(&bar.label), "{bar:?}");
    }
    assert!(report.bars[0].fields.iter().all(|field| report.tip.contains(field)), "{}", report.tip);
    assert_eq!(report.bound, format!("lower bound {}", outcome.lower_bound()));
    assert_eq!((report.scripts, report.foreign), (2, 0), "a name became markup");
    report.bars.iter().filter(|bar| !bar.label.is_empty()).count() as f64 / operations.len() as f64
}

#[test]
fn awkward_names_stay_text() {
    let Some(browser) = chromium() else { return };
    let mut shop = Instance::builder();
    for (n, name) in AWKWARD.iter().enumerate() {
        shop.add(name, name, name, (9 + n as u32).into()).unwrap();
        shop.add(name, AWKWARD[0], AWKWARD[n / 2], 9.into()).unwrap();
    }
    assert_eq!(finds_every_operation(&browser, &shop.build().unwrap()), 1.0);
}

#[test]
fn two_hundred_jobs_are_drawn_and_mostly_labelled() {
    let Some(browser) = chromium() else { return };
    let labelled =
        finds_every_operation(&browser, &generate(&Recipe::new(200, &[2, 3, 2])).unwrap());
    assert!(labelled > 0.7, "{labelled}");
}
