use super::*;
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}
pub(super) fn sheets(_: &[u8], _: &ReadOptions) -> Result<Vec<Grid>, ReadError> {
    Err(Unrecognised.because("workbooks are not read yet"))
}
