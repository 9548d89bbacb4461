//! `flowbound model`, and the files in `models/`.

use std::fs;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use flowbound::study::{Recipe, generate};
use flowbound::{Instance, Model, ModelError, ModelFormat, Variant};

/// The exit code, standard output and standard error of `flowbound model example.csv OPTIONS`.
fn model(options: &str) -> (i32, String, String) {
    let mut command = cargo_bin_cmd!("flowbound");
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("models"));
    let output = command.args(["model", "example.csv"]).args(options.split_whitespace()).output();
    let (output, text) = (output.unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_files_in_models_are_what_their_commands_write() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("models");
    let readme = fs::read_to_string(folder.join("README.md")).unwrap();
    let mut listed = 0;
    for row in readme.lines().filter(|line| line.starts_with("| `")) {
        let mut quoted = row.split('`').skip(1).step_by(2);
        let (file, options) = (quoted.next().unwrap(), quoted.next().unwrap_or(""));
        let stored = fs::read_to_string(folder.join(file)).unwrap().replace("\r\n", "\n");
        assert_eq!(
            model(options).1,
            stored,
            "run: flowbound model example.csv {options} -o {file}"
        );
        listed += 1;
    }
    assert_eq!(listed + 2, fs::read_dir(folder).unwrap().count());
}

#[test]
fn a_stage_can_be_named() {
    assert_eq!(model("--stage Sand"), model("--stage 2"));
}

#[test]
fn bad_options_exit_2_and_name_the_cause() {
    for (options, cause) in [
        ("--stage 0", "from 1 to 3"),
        ("--stage 4", "from 1 to 3"),
        ("--stage 1 --multipliers 1,2,3", "one number, or 2"),
        ("--stage 1 --multipliers -1", "from 0 to 1000"),
        ("--stage 1 --multipliers nan", "from 0 to 1000"),
        ("--stage 1 --tighten", "--tighten"),
        ("--variant paper", "--stage"),
        ("-o model.txt", ".lp or .mps"),
    ] {
        let (code, written, message) = model(options);
        assert!(code == 2 && written.is_empty() && message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn names_stay_in_comments() {
    let mut shop = Instance::builder();
    let long = "é".repeat(900);
    shop.add("a\nend", "1 [x]\u{1b}", &long, 3.into()).unwrap();
    shop.add("b\r\nENDATA", "1 [x]\u{1b}", &long, 4.into()).unwrap();
    let instance = shop.build().unwrap();
    for (format, comment) in [(ModelFormat::Lp, '\\'), (ModelFormat::Mps, '*')] {
        let text = Model::full(&instance).to_text(format).unwrap();
        assert!(text.contains("r5(1,1,2)") && text.contains("X(1,2,1)"));
        assert!(!text.contains(['\r', '\u{1b}']));
        assert!(text.lines().all(|line| line.len() < 255));
        assert!(text.lines().all(|line| line.starts_with(comment) || !line.contains(['"', 'é'])));
    }
}

#[test]
fn a_model_that_cannot_be_made_is_refused() {
    let instance = generate(&Recipe::new(1000, &[3, 3])).unwrap();
    let text = |model: Model| model.to_text(ModelFormat::Lp);
    assert!(matches!(text(Model::full(&instance)), Err(ModelError::TooLarge { .. })));
    let missing = Model::subproblem(&instance, 2, Variant::Sound, &[0.0]);
    assert_eq!(text(missing), Err(ModelError::NoSuchStage(2)));
}
