//! A folder with a shop in it, and the command run there.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use flowbound::formats::{OutputFormat, write_instance};
use flowbound::study::{Recipe, generate};
use tempfile::TempDir;

/// Its optimum is 21.5.
pub const SHOP: &str = "job,stage,machine,time
Table,Cut,Saw A,12
Table,Cut,Saw B,15.5
Table,Paint,Booth,8
Chair,Cut,Saw B,6
Chair,Paint,Booth,7.5
";

/// An optimal schedule of [`SHOP`].
pub const PLAN: &str = "job,stage,machine,start,end
Table,Cut,Saw A,0,12
Table,Paint,Booth,13.5,21.5
Chair,Cut,Saw B,0,6
Chair,Paint,Booth,6,13.5
";

/// Names that a spreadsheet, a browser, a terminal or a careless reader could take for more than text.
pub const AWKWARD: &[&str] = &[
    "=1+1",
    "'=A1",
    "@SUM(A1)",
    "+49",
    "-ish",
    "'t Hoekje",
    "a,b",
    "a;b",
    "a\tb",
    "two\nlines",
    "12\" \"pipe\"",
    "<script>alert(1)</script>",
    "\"><img src=x onerror=alert(1)>",
    "R&D &amp; ]]>",
    "\u{1b}[2Jclear",
    "_x000D_",
    "in/out",
    "#4",
    "007",
    "1e3",
    "TRUE",
    "سفارش ۱۲",
    "מכונה 2",
    "工件",
    "Säge 🪚",
];

pub struct Desk(TempDir);

/// How a command ended.
#[derive(Debug)]
pub struct Ended {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ended {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Self { code: output.status.code(), out, err }
    }
}

impl Ended {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:?}");
        self
    }

    #[track_caller]
    pub fn failed(self, code: i32, cause: &str) -> Self {
        assert!(self.code == Some(code) && self.err.contains(cause), "no {cause:?} in {self:?}");
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

impl Desk {
    /// A new folder that holds [`SHOP`] as `shop.csv`.
    pub fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("shop.csv", SHOP);
        desk
    }

    /// The same, but the shop is a random one of six stages.
    pub fn with_jobs(jobs: usize) -> Self {
        let (desk, shop) = (Self::new(), generate(&Recipe::new(jobs, &[3; 6])).unwrap());
        desk.write("shop.csv", write_instance(&shop, OutputFormat::Csv).unwrap());
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names of all files, hidden ones too.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flowbound"));
        command.args(arguments.split_whitespace()).current_dir(&self.0).env_remove("RUST_LOG");
        command
    }

    pub fn run(&self, arguments: &str) -> Ended {
        self.command(arguments).output().unwrap().into()
    }
}
