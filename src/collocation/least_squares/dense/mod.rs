//! Dense factorisation, split into rayon tasks. Where it is split depends on the sizes alone, so
//! results are the same for any number of threads.

#[cfg(not(target_arch = "wasm32"))]
mod native;
#[cfg(any(target_arch = "wasm32", test))]
#[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "natively only the kernels are tested"))]
mod portable;

use self::kernels::{Block, BlockMut, read, split_columns_mut, split_rows, split_rows_mut};
pub use self::kernels::{block, block_mut};
#[cfg(not(target_arch = "wasm32"))]
use self::native as kernels;
#[cfg(target_arch = "wasm32")]
use self::portable as kernels;
use crate::{Error, Interrupt, Result};

/// The most rows that one task takes on.
const TASK_ROWS: usize = 256;

/// Overwrites the first columns of a symmetric matrix (`panel`) with those of its Cholesky factor,
/// and the remaining square (`rest`) with the Schur complement. Only lower triangles are used.
pub fn eliminate(panel: &mut BlockMut, rest: &mut BlockMut, interrupt: &Interrupt) -> Result<()> {
    let (mut diagonal, mut below) = split_rows_mut(panel, panel.ncols());
    factorise(&mut diagonal, interrupt)?;
    divide_by_transposed(&mut below, &read(&diagonal), interrupt)?;
    add_gram(rest, &read(&below), -1.0, interrupt)
}

fn factorise(matrix: &mut BlockMut, interrupt: &Interrupt) -> Result<()> {
    let size = matrix.nrows();
    if size <= kernels::CHOLESKY_ROWS {
        return kernels::cholesky(matrix)
            .ok_or(Error::Breakdown("the collocation equations do not determine the spline"));
    }
    let (mut panel, mut right) = split_columns_mut(matrix, size / 2);
    let mut rest = split_rows_mut(&mut right, size / 2).1;
    eliminate(&mut panel, &mut rest, interrupt)?;
    factorise(&mut rest, interrupt)
}

fn both(first: impl FnOnce() -> Result<()> + Send, second: impl FnOnce() -> Result<()> + Send) -> Result<()> {
    let (first, second) = rayon::join(first, second);
    first.and(second)
}

/// rows ← rows · lower⁻ᵀ
fn divide_by_transposed(rows: &mut BlockMut, lower: &Block, interrupt: &Interrupt) -> Result<()> {
    let count = rows.nrows();
    if count <= TASK_ROWS {
        return kernels::divide_by_transposed(rows, lower, interrupt);
    }
    let (mut top, mut bottom) = split_rows_mut(rows, count / 2);
    both(|| divide_by_transposed(&mut top, lower, interrupt), || divide_by_transposed(&mut bottom, lower, interrupt))
}

/// The lower triangle of sum ← sum + scale · rows · rowsᵀ
pub fn add_gram(sum: &mut BlockMut, rows: &Block, scale: f64, interrupt: &Interrupt) -> Result<()> {
    let count = rows.nrows();
    if count <= TASK_ROWS {
        return kernels::add_gram(sum, rows, scale, interrupt);
    }
    let (top, bottom) = split_rows(rows, count / 2);
    let (mut left, mut right) = split_columns_mut(sum, count / 2);
    let (mut top_left, mut bottom_left) = split_rows_mut(&mut left, count / 2);
    let mut bottom_right = split_rows_mut(&mut right, count / 2).1;
    let on_diagonal = |sum: &mut BlockMut, rows: &Block| add_gram(sum, rows, scale, interrupt);
    both(
        || add_product(&mut bottom_left, &bottom, &top, scale, interrupt),
        || both(|| on_diagonal(&mut top_left, &top), || on_diagonal(&mut bottom_right, &bottom)),
    )
}

/// sum ← sum + scale · left · rightᵀ
fn add_product(sum: &mut BlockMut, left: &Block, right: &Block, scale: f64, interrupt: &Interrupt) -> Result<()> {
    let count = sum.ncols();
    if count <= TASK_ROWS {
        return kernels::add_product(sum, left, right, scale, interrupt);
    }
    let ((mut first_sum, mut second_sum), (first, second)) =
        (split_columns_mut(sum, count / 2), split_rows(right, count / 2));
    both(
        || add_product(&mut first_sum, left, &first, scale, interrupt),
        || add_product(&mut second_sum, left, &second, scale, interrupt),
    )
}
