//! The first step: from bytes to grids of cells. It knows encodings, separators, workbooks and
//! folders, and nothing of shops.

pub(crate) mod decode;
pub(crate) mod delimited;
pub(crate) mod files;
pub(crate) mod grid;
pub(crate) mod workbook;
