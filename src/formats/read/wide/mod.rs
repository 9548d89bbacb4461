use super::*;
pub(super) fn is_matrix(_: &Grid) -> bool {
    false
}
pub(super) fn read(grid: &Grid, options: &ReadOptions) -> Result<Found, ReadError> {
    long::read(grid, None, options)
}
