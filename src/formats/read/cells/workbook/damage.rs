//! The refusal of a workbook that cannot be unpacked.

use crate::formats::read::error::{ReadError, ReadErrorKind::Invalid};
use crate::formats::read::message::quote;

pub(super) fn damaged(cause: impl std::fmt::Display) -> ReadError {
    Invalid.because(format!("the workbook is damaged: {}", quote(&cause.to_string())))
}
