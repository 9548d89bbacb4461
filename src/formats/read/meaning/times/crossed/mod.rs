//! Tables between long and wide, in which a job has several rows and each row several times:
//! `Job,Operation,M1,M2`, `Job,Machine,Cut,Paint`, or a block of `Job,M1,M2` under each stage.

mod blocks;
mod read;
mod shape;

pub(super) use read::read;
pub(super) use shape::Crossed;
