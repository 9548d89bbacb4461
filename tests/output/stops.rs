//! Signals, closed pipes and full disks.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::desk::{Desk, Ended, SHOP};

#[test]
fn a_signal_prints_and_writes_the_best_result() {
    for (method, signal) in [("milp", "INT"), ("milp", "TERM"), ("auto", "INT"), ("auto", "TERM")] {
        let desk = Desk::with_jobs(60);
        let mut command =
            desk.command(&format!("solve shop.csv -m {method} --json -v -t 600 -o plan.csv"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(log.any(|line| line.contains("makespan")), "the run has begun");
        let drain = std::thread::spawn(move || log.count());
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

        let result = Ended::from(child.wait_with_output().unwrap()).succeeded().json();
        drain.join().unwrap();
        assert_eq!(result["stopped_by"], "interrupt");
        let verdict = desk.run("check shop.csv plan.csv --json").succeeded().json();
        assert_eq!(verdict["makespan"], result["makespan"]);
    }
}

#[test]
fn the_time_limit_counts_the_reading() {
    let desk = Desk::with_jobs(100);
    let mut command = desk.command("solve - -q --json -t 0.2");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so the command is reading by the time that this returns.
    input.write_all((desk.read("shop.csv") + &"\n".repeat(200_000)).as_bytes()).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(250));
    drop(input);
    let result = Ended::from(child.wait_with_output().unwrap()).succeeded().json();
    assert_eq!((&result["stopped_by"], &result["iterations"]), (&"time".into(), &0.into()));
}

#[test]
fn a_closed_pipe_is_told_and_the_files_are_written() {
    let desk = Desk::new();
    for arguments in ["solve shop.csv -o plan.csv", "completions zsh", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = Ended::from(desk.command(arguments).stdout(writer).output().unwrap());
        ended.failed(1, "standard output was closed");
    }
    desk.run("check shop.csv plan.csv").succeeded();
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_told_and_the_other_outputs_survive() {
    let desk = Desk::new();
    let ended = desk.run("solve shop.csv -o /dev/full --gantt chart.svg --json");
    assert_eq!(ended.failed(1, "No space left").json()["makespan"], 21.5);
    assert_eq!(desk.files(), ["chart.svg", "shop.csv"]);

    let full = || std::fs::File::options().write(true).open("/dev/full").unwrap();
    let ended = Ended::from(desk.command("solve shop.csv").stdout(full()).output().unwrap());
    ended.failed(1, "No space left");
    Ended::from(desk.command("solve shop.csv -v").stderr(full()).output().unwrap()).succeeded();
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file() {
    let desk = Desk::with_jobs(100);
    desk.write("old.csv", SHOP);
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -f 1 && exec "$0" solve shop.csv -t 0 -o old.csv"#]);
    let output = shell.arg(env!("CARGO_BIN_EXE_flowbound")).current_dir(desk.path("")).output();
    Ended::from(output.unwrap()).failed(1, "cannot write old.csv");
    assert_eq!(desk.read("old.csv"), SHOP);
    assert_eq!(desk.files(), ["old.csv", "shop.csv"]);
}
