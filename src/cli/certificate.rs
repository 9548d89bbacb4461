//! Checking a certificate, for `check --certificate`.

use std::fs::File;
use std::io;
use std::path::Path;

use flowbound::formats::{CertificateFileError, read_certificate, terminal_text};
use flowbound::{Instance, Objective, Schedule, Value, check_certificate};

use super::Failure;

/// The bound that a certificate proves, or the cause of its rejection.
pub struct Verdict(Result<Value, String>);

impl Verdict {
    /// Checks a file, or standard input for `-`. It fails only if that cannot be read at all.
    pub fn of(path: &Path, instance: &Instance) -> Result<Self, Failure> {
        let read = match path == Path::new("-") {
            true => read_certificate(io::stdin()),
            false => File::open(path).map_err(Into::into).and_then(read_certificate),
        };
        Ok(Self(match read {
            Ok(certificate) => {
                check_certificate(instance, &certificate).map_err(|it| it.to_string())
            }
            Err(CertificateFileError::Io(error)) => {
                return Err(Failure::input(format_args!("{}: {error}", path.display())));
            }
            Err(error) => Err(error.to_string()),
        }))
    }

    /// A line for people, if the certificate holds. The schedule is a feasible one.
    pub fn line(&self, instance: &Instance, schedule: Option<&Schedule>) -> Option<String> {
        let bound = *self.0.as_ref().ok()?;
        let is_optimal = schedule.is_some_and(|it| instance.value(it) == bound);
        let optimal = if is_optimal { ", so this schedule is optimal" } else { "" };
        let claim = match instance.objective() {
            Objective::Makespan => "no schedule ends before".into(),
            objective => format!("no schedule's {objective} is below"),
        };
        Some(format!("The certificate proves that {claim} {bound}{optimal}.\n"))
    }

    /// The field `certificate`. The bound keeps its exact digits.
    pub fn json(&self) -> String {
        let bound = self.0.as_ref().map_or("null".into(), ToString::to_string);
        let cause = serde_json::json!(self.0.as_ref().err().map(|cause| terminal_text(cause)));
        let valid = self.0.is_ok();
        format!(
            "\"certificate\": {{\"valid\": {valid}, \"lower_bound\": {bound}, \"cause\": {cause}}}"
        )
    }

    pub fn into_result(self) -> Result<(), Failure> {
        let rejected = |cause| Failure::other(format_args!("the certificate is rejected: {cause}"));
        self.0.map(drop).map_err(rejected)
    }
}
