//! Checking a certificate, for `check --certificate`.

use std::fs::File;
use std::io;
use std::path::Path;

use flowbound::formats::{CertificateFileError, read_certificate, terminal_text};
use flowbound::{Instance, Time, check_certificate};

use super::Failure;

/// The bound that a certificate proves, or the cause of its rejection.
pub struct Verdict(Result<Time, String>);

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

    /// A line for people, if the certificate holds. `makespan` is that of a feasible schedule.
    pub fn line(&self, makespan: Option<Time>) -> Option<String> {
        let bound = *self.0.as_ref().ok()?;
        let optimal = if makespan == Some(bound) { ", so this schedule is optimal" } else { "" };
        Some(format!("The certificate proves that no schedule ends before {bound}{optimal}.\n"))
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
