//! The dense kernels for one thread, from faer. They are quick enough to be interrupted only between calls.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::triangular::BlockStructure::{Rectangular, TriangularLower};
use faer::linalg::matmul::{matmul, triangular};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::prelude::{Reborrow, ReborrowMut};
use faer::{Accum, Par};

use crate::{Interrupt, Result};

pub type Block<'a> = faer::MatRef<'a, f64>;
pub type BlockMut<'a> = faer::MatMut<'a, f64>;

/// The most rows that [`cholesky`] is given.
pub const CHOLESKY_ROWS: usize = 256;

/// The entries are stored by columns.
pub fn block(entries: &[f64], rows: usize, columns: usize) -> Block<'_> {
    Block::from_column_major_slice(entries, rows, columns)
}

pub fn block_mut(entries: &mut [f64], rows: usize, columns: usize) -> BlockMut<'_> {
    BlockMut::from_column_major_slice_mut(entries, rows, columns)
}

pub fn read<'a>(block: &'a BlockMut) -> Block<'a> {
    block.rb()
}

pub fn split_rows<'a>(block: &'a Block, at: usize) -> (Block<'a>, Block<'a>) {
    block.split_at_row(at)
}

pub fn split_rows_mut<'a>(block: &'a mut BlockMut, at: usize) -> (BlockMut<'a>, BlockMut<'a>) {
    block.rb_mut().split_at_row_mut(at)
}

pub fn split_columns_mut<'a>(block: &'a mut BlockMut, at: usize) -> (BlockMut<'a>, BlockMut<'a>) {
    block.rb_mut().split_at_col_mut(at)
}

/// `None` unless the matrix is positive definite.
pub fn cholesky(matrix: &mut BlockMut) -> Option<()> {
    let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(matrix.nrows(), Par::Seq, Default::default()));
    let stack = MemStack::new(&mut scratch);
    cholesky_in_place(matrix.rb_mut(), Default::default(), Par::Seq, stack, Default::default()).ok().map(drop)
}

pub fn divide_by_transposed(rows: &mut BlockMut, lower: &Block, interrupt: &Interrupt) -> Result<()> {
    interrupt.check()?;
    solve_lower_triangular_in_place(*lower, rows.rb_mut().transpose_mut(), Par::Seq);
    Ok(())
}

pub fn add_gram(sum: &mut BlockMut, rows: &Block, scale: f64, interrupt: &Interrupt) -> Result<()> {
    interrupt.check()?;
    let (sum, columns) = (sum.rb_mut(), rows.transpose());
    triangular::matmul(sum, TriangularLower, Accum::Add, rows, Rectangular, columns, Rectangular, scale, Par::Seq);
    Ok(())
}

pub fn add_product(sum: &mut BlockMut, left: &Block, right: &Block, scale: f64, interrupt: &Interrupt) -> Result<()> {
    interrupt.check()?;
    matmul(sum.rb_mut(), Accum::Add, left, right.transpose(), scale, Par::Seq);
    Ok(())
}
