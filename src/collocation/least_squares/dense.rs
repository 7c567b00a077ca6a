//! faer's dense kernels, split into rayon tasks. Where they are split depends on the sizes alone,
//! so results are the same for any number of threads.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::triangular::BlockStructure::{Rectangular, TriangularLower};
use faer::linalg::matmul::{matmul, triangular};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::prelude::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

use crate::{Error, Result};

/// The most rows that one task takes on.
const TASK_ROWS: usize = 256;

/// Overwrites the first columns of a symmetric matrix (`panel`) with those of its Cholesky factor,
/// and the remaining square (`rest`) with the Schur complement. Only lower triangles are used.
pub fn eliminate(panel: MatMut<f64>, rest: MatMut<f64>) -> Result<()> {
    let pivots = panel.ncols();
    let (mut diagonal, mut below) = panel.split_at_row_mut(pivots);
    factorise(diagonal.rb_mut())?;
    divide_by_transposed(below.rb_mut(), diagonal.rb());
    add_gram(rest, below.rb(), -1.0);
    Ok(())
}

fn factorise(matrix: MatMut<f64>) -> Result<()> {
    let size = matrix.nrows();
    if size > TASK_ROWS {
        let (panel, right) = matrix.split_at_col_mut(size / 2);
        let mut rest = right.split_at_row_mut(size / 2).1;
        eliminate(panel, rest.rb_mut())?;
        return factorise(rest);
    }
    let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(size, Par::Seq, Default::default()));
    cholesky_in_place(matrix, Default::default(), Par::Seq, MemStack::new(&mut scratch), Default::default())
        .map(drop)
        .map_err(|_| Error::Breakdown("the collocation equations do not determine the spline"))
}

/// rows ← rows · lower⁻ᵀ
fn divide_by_transposed(rows: MatMut<f64>, lower: MatRef<f64>) {
    let count = rows.nrows();
    if count <= TASK_ROWS {
        return solve_lower_triangular_in_place(lower, rows.transpose_mut(), Par::Seq);
    }
    let (top, bottom) = rows.split_at_row_mut(count / 2);
    rayon::join(|| divide_by_transposed(top, lower), || divide_by_transposed(bottom, lower));
}

/// The lower triangle of sum ← sum + scale · rows · rowsᵀ
pub fn add_gram(sum: MatMut<f64>, rows: MatRef<f64>, scale: f64) {
    let count = rows.nrows();
    if count <= TASK_ROWS {
        return triangular::matmul(
            sum,
            TriangularLower,
            Accum::Add,
            rows,
            Rectangular,
            rows.transpose(),
            Rectangular,
            scale,
            Par::Seq,
        );
    }
    let (top, bottom) = rows.split_at_row(count / 2);
    let (top_left, _, bottom_left, bottom_right) = sum.split_at_mut(count / 2, count / 2);
    rayon::join(
        || add_product(bottom_left, bottom, top.transpose(), scale),
        || rayon::join(|| add_gram(top_left, top, scale), || add_gram(bottom_right, bottom, scale)),
    );
}

fn add_product(sum: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>, scale: f64) {
    let count = sum.ncols();
    if count <= TASK_ROWS {
        return matmul(sum, Accum::Add, left, right, scale, Par::Seq);
    }
    let ((first_sum, second_sum), (first, second)) = (sum.split_at_col_mut(count / 2), right.split_at_col(count / 2));
    rayon::join(|| add_product(first_sum, left, first, scale), || add_product(second_sum, left, second, scale));
}
