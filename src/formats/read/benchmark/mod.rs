use super::*;
pub(super) fn is_benchmark(_: &str) -> bool {
    false
}
pub(super) fn read(_: &str, _: &ReadOptions) -> Result<Found, ReadError> {
    Err(Unrecognised.because("benchmark text is not read yet"))
}
