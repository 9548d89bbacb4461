//! Reading instances: an ordinary file gives the same shop as a clean one, and an ambiguous one
//! gets a message that names the cause.

mod benchmarks;
mod crossed;
mod extras;
mod limits;
mod long;
mod saved;
mod shuffled;
mod times;
mod wide;
mod workbooks;

use flowbound::Instance;
use flowbound::formats::{Advice, Loaded, ReadError, ReadErrorKind, ReadOptions, parse_instance};

/// The shop that most tests write in one way or another.
const PLAIN: &str = "\
job,stage,machine,time
Desk,Cut,Saw,12
Desk,Cut,Laser,15.5
Desk,Paint,Booth,8
Chair,Cut,Laser,6
Chair,Paint,Booth,7.5
Shelf,Cut,Saw,3
Shelf,Cut,Laser,4
";
const SHOP: &str = "Cut[Saw,Laser] Paint[Booth]; Desk 12,15.5|8; Chair -,6|7.5; Shelf 3,4|-";

fn auto() -> ReadOptions {
    ReadOptions::default()
}

/// A whole instance on one line.
fn show(shop: &Instance) -> String {
    let machines = |i| shop.machines(i).collect::<Vec<_>>().join(",");
    let stages: Vec<_> =
        shop.stages().enumerate().map(|(i, name)| format!("{name}[{}]", machines(i))).collect();
    let jobs = shop.jobs().enumerate().map(|(j, name)| {
        let at_stage = |i| {
            let time = |k| shop.time(j, i, k).map_or("-".into(), |time| time.to_string());
            (0..shop.machines(i).len()).map(time).collect::<Vec<_>>().join(",")
        };
        format!("; {name} {}", (0..stages.len()).map(at_stage).collect::<Vec<_>>().join("|"))
    });
    stages.join(" ") + &jobs.collect::<String>()
}

#[track_caller]
fn load(file: impl AsRef<[u8]>, options: &ReadOptions) -> Loaded {
    match parse_instance(file.as_ref(), "shop", options) {
        Ok(loaded) => loaded,
        Err(error) => panic!("{error}\n{:.900}", String::from_utf8_lossy(file.as_ref())),
    }
}

#[track_caller]
fn read_with(file: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    show(load(file, options).instance())
}

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> String {
    read_with(file, &auto())
}

#[track_caller]
fn notes(file: impl AsRef<[u8]>) -> String {
    notes_with(file, &auto())
}

#[track_caller]
fn notes_with(file: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    let loaded = load(file, options);
    assert!(loaded.notes().iter().all(|note| !note.contains(" --")), "{:?}", loaded.notes());
    let line = |it: &flowbound::formats::Message| {
        format!("{}{}", if it.is_warning() { "warning: " } else { "" }, it.worded(&flag))
    };
    loaded.messages().iter().map(line).collect::<Vec<_>>().join("\n")
}

/// An option as the command names it.
fn flag(advice: &Advice) -> String {
    let value = advice.value_text().map(|value| format!(" {value}")).unwrap_or_default();
    format!("--{}{value}", advice.option().name().replace('_', "-"))
}

/// Asserts that the file is refused with a message that has all these parts.
#[track_caller]
fn refused_with(file: impl AsRef<[u8]>, options: &ReadOptions, parts: &[&str]) -> ReadError {
    match parse_instance(file.as_ref(), "shop", options) {
        Ok(loaded) => panic!("read as {:.900}", show(loaded.instance())),
        Err(error) => {
            let message = error.worded(&flag);
            assert!(
                parts.iter().all(|part| message.contains(part)),
                "{message}\nlacks one of {parts:?}"
            );
            assert!(!error.to_string().contains(" --"), "the library names a flag: {error}");
            error
        }
    }
}

#[track_caller]
fn refused(file: impl AsRef<[u8]>, parts: &[&str]) -> ReadErrorKind {
    refused_with(file, &auto(), parts).kind()
}

#[test]
fn the_examples_are_one_shop() {
    let long = load(include_bytes!("../../data/examples/workshop.csv"), &auto());
    let wide = load(include_bytes!("../../data/examples/workshop-wide.csv"), &auto());
    assert_eq!(long.instance(), wide.instance());
    assert_eq!(
        long.summary(),
        "long table, 8 jobs, machines per stage: Cut 2, Edge 1, Drill 2, Finish 2"
    );
    assert_eq!((long.notes(), wide.notes()), (&[][..], &[][..]));
}

#[test]
fn standard_input_is_read_and_reported() {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_flowbound"));
    let done = command.args(["convert", "-", "-o", "-", "--zero", "ineligible"]);
    let done = done.write_stdin(format!("{PLAIN}Shelf,Paint,Booth,0\n")).assert().success();
    done.stdout(PLAIN)
        .stderr("Read standard input: long table, 3 jobs, machines per stage: Cut 2, Paint 1\n");
}
