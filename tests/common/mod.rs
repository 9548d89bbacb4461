//! What the test programs share.

use std::io::Write;
use std::process::{Command, Stdio};

/// The first of these programs that answers `probe`. If none does, the test does without it and
/// says so aloud, except in CI, where `.ci/run` has installed every tool.
pub fn tool(names: &[&str], probe: &str, test: &str) -> Option<String> {
    let runs = |name: &&&str| {
        let ran = Command::new(name).arg(probe).stdin(Stdio::null()).output();
        ran.is_ok_and(|ran| ran.status.success())
    };
    let found = names.iter().find(runs).map(|name| name.to_string());
    if found.is_none() {
        let message = format!("{test}, as {} was not found", names.join(" or "));
        assert!(std::env::var("CI").as_deref() != Ok("true"), "CI cannot skip {message}");
        // Written directly, since the test runner would hide `eprintln!`.
        std::io::stderr().write_all(format!("SKIPPED: {message}\n").as_bytes()).unwrap();
    }
    found
}
