//! The dense kernels for one thread, in plain Rust. The browser gets these because faer's are
//! slower there, and compiling them would lengthen the wait for the first page.

use std::cell::RefCell;
use std::ops::Range;

use nalgebra::{DMatrixView, DMatrixViewMut};

use crate::numerics::vector::add_scaled;
use crate::{Interrupt, Result};

pub type Block<'a> = DMatrixView<'a, f64>;
pub type BlockMut<'a> = DMatrixViewMut<'a, f64>;

/// The most rows that [`cholesky`] is given. Past them, products do the work faster than columns do.
pub const CHOLESKY_ROWS: usize = 12;

/// A square of sums with this side stays in registers.
const TILE: usize = 4;
/// The left factor is copied in parts of this many rows and columns, which stay in the cache.
const PART: usize = 128;

/// One column's entries in [`TILE`] rows.
type Run = [f64; TILE];

thread_local! {
    // Allocating in a browser takes a lock that all threads share.
    static LEFT_PART: RefCell<Vec<Run>> = RefCell::new(vec![[0.0; TILE]; PART / TILE * PART]);
}

/// The entries are stored by columns.
pub fn block(entries: &[f64], rows: usize, columns: usize) -> Block<'_> {
    Block::from_slice(entries, rows, columns)
}

pub fn block_mut(entries: &mut [f64], rows: usize, columns: usize) -> BlockMut<'_> {
    BlockMut::from_slice(entries, rows, columns)
}

pub fn read<'a>(block: &'a BlockMut) -> Block<'a> {
    block.as_view()
}

pub fn split_rows<'a>(block: &'a Block, at: usize) -> (Block<'a>, Block<'a>) {
    block.rows_range_pair(..at, at..)
}

pub fn split_rows_mut<'a>(block: &'a mut BlockMut, at: usize) -> (BlockMut<'a>, BlockMut<'a>) {
    block.rows_range_pair_mut(..at, at..)
}

pub fn split_columns_mut<'a>(block: &'a mut BlockMut, at: usize) -> (BlockMut<'a>, BlockMut<'a>) {
    block.columns_range_pair_mut(..at, at..)
}

/// `None` unless the matrix is positive definite.
pub fn cholesky(matrix: &mut BlockMut) -> Option<()> {
    for pivot in 0..matrix.ncols() {
        let (done, mut own) = matrix.columns_range_pair_mut(..pivot, pivot);
        let own = &mut own.as_mut_slice()[pivot..];
        done.column_iter().for_each(|column| add_scaled(own, -column[pivot], &column.as_slice()[pivot..]));
        let scale = (own[0] > 0.0 && own[0].is_finite()).then(|| own[0].sqrt().recip())?;
        own.iter_mut().for_each(|entry| *entry *= scale);
    }
    Some(())
}

pub fn divide_by_transposed(rows: &mut BlockMut, lower: &Block, interrupt: &Interrupt) -> Result<()> {
    let size = lower.ncols();
    if size > CHOLESKY_ROWS {
        let half = (size / 2).next_multiple_of(TILE);
        let (mut first, mut second) = split_columns_mut(rows, half);
        divide_by_transposed(&mut first, &lower.view_range(..half, ..half), interrupt)?;
        add_product(&mut second, &read(&first), &lower.view_range(half.., ..half), -1.0, interrupt)?;
        return divide_by_transposed(&mut second, &lower.view_range(half.., half..), interrupt);
    }
    for pivot in 0..size {
        let (done, mut own) = rows.columns_range_pair_mut(..pivot, pivot);
        let (own, scale) = (own.as_mut_slice(), lower[(pivot, pivot)].recip());
        (0..pivot).for_each(|column| add_scaled(own, -lower[(pivot, column)], done.column(column).as_slice()));
        own.iter_mut().for_each(|entry| *entry *= scale);
    }
    Ok(())
}

pub fn add_gram(sum: &mut BlockMut, rows: &Block, scale: f64, interrupt: &Interrupt) -> Result<()> {
    add_tiles(sum, rows, rows, scale, true, interrupt)
}

pub fn add_product(sum: &mut BlockMut, left: &Block, right: &Block, scale: f64, interrupt: &Interrupt) -> Result<()> {
    add_tiles(sum, left, right, scale, false, interrupt)
}

fn parts(count: usize, length: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    (0..count).step_by(length).map(move |first| first..count.min(first + length))
}

/// sum ← sum + scale · left · rightᵀ, or only its lower triangle.
fn add_tiles(
    sum: &mut BlockMut,
    left: &Block,
    right: &Block,
    scale: f64,
    is_lower: bool,
    interrupt: &Interrupt,
) -> Result<()> {
    let (mut right_runs, mut products) = ([[0.0; TILE]; PART], [[[0.0; TILE]; PART / TILE]; TILE]);
    LEFT_PART.with_borrow_mut(|left_runs| {
        for (terms, rows) in
            parts(left.ncols(), PART).flat_map(|terms| parts(left.nrows(), PART).map(move |rows| (terms.clone(), rows)))
        {
            interrupt.check()?;
            copy_runs(&left.view_range(rows.clone(), terms.clone()), left_runs);
            for columns in parts(if is_lower { rows.end } else { right.nrows() }, TILE) {
                copy_runs(&right.view_range(columns.clone(), terms.clone()), &mut right_runs);
                let skipped = |column: usize| if is_lower { column.saturating_sub(rows.start) } else { 0 };
                for strip in skipped(columns.start) / TILE..rows.len().div_ceil(TILE) {
                    let tile = tile(&left_runs[strip * terms.len()..][..terms.len()], &right_runs);
                    products.iter_mut().zip(tile).for_each(|(product, run)| product[strip] = run);
                }
                for (column, product) in columns.zip(&products) {
                    let (mut sum, skipped) = (sum.column_mut(column), skipped(column));
                    add_scaled(
                        &mut sum.as_mut_slice()[rows.start + skipped..rows.end],
                        scale,
                        &product.as_flattened()[skipped..],
                    );
                }
            }
        }
        Ok(())
    })
}

/// Lays a block out as strips of [`TILE`] rows, each column after column. The last is filled with zeros.
fn copy_runs(block: &Block, runs: &mut [Run]) {
    let length = block.ncols();
    for (index, column) in block.column_iter().enumerate() {
        let (whole, rest) = column.as_slice().as_chunks();
        whole.iter().enumerate().for_each(|(strip, &run)| runs[strip * length + index] = run);
        if !rest.is_empty() {
            runs[whole.len() * length + index] = std::array::from_fn(|row| rest.get(row).copied().unwrap_or(0.0));
        }
    }
}

/// The product of two strips, by columns.
#[inline(always)]
fn tile(left: &[Run], right: &[Run]) -> [Run; TILE] {
    let mut sums = [[0.0; TILE]; TILE];
    for (left, right) in left.iter().zip(right) {
        for column in 0..TILE {
            for row in 0..TILE {
                sums[column][row] += left[row] * right[column];
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use nalgebra::DMatrix;
    use proptest::prelude::*;

    use super::*;

    fn scattered(rows: usize, columns: usize) -> DMatrix<f64> {
        DMatrix::from_fn(rows, columns, |row, column| ((row * row + 7 * column * (row + rows) + columns) as f64).sin())
    }

    /// Sizes on both sides of a tile's and a part's.
    fn size() -> impl Strategy<Value = usize> {
        prop_oneof![0..10_usize, PART - 5..PART + 6, 2 * PART..2 * PART + 3]
    }

    #[test]
    fn an_interrupted_product_ends_within_one_part() {
        let (factor, mut sum) = (DMatrix::repeat(3 * PART, PART, 1.0), DMatrix::zeros(3 * PART, 3 * PART));
        let was_asked = AtomicBool::new(false);
        let interrupt = Interrupt::when(move || was_asked.swap(true, Ordering::Relaxed));
        let outcome = add_product(&mut sum.as_view_mut(), &factor.as_view(), &factor.as_view(), 1.0, &interrupt);
        assert_eq!(outcome, Err(crate::Error::Cancelled));
        assert_eq!(sum.column(0).iter().filter(|&&entry| entry != 0.0).count(), PART);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(40))]

        #[test]
        fn products_agree_with_nalgebra_and_touch_nothing_else([rows, columns, terms] in [size(), size(), size()]) {
            let (left, right) = (scattered(rows, terms), scattered(columns, terms));
            let [mut found, mut expected] = [0; 2].map(|_| scattered(rows + 2, columns + rows));
            let never = Interrupt::default();
            add_product(&mut found.view_mut((1, 0), (rows, columns)), &left.as_view(), &right.as_view(), -2.0, &never)?;
            add_gram(&mut found.view_mut((1, columns), (rows, rows)), &left.as_view(), 3.0, &never)?;

            let mut part = expected.view_mut((1, 0), (rows, columns));
            part -= &left * right.transpose() * 2.0;
            let mut part = expected.view_mut((1, columns), (rows, rows));
            part += (&left * left.transpose()).lower_triangle() * 3.0;
            prop_assert!((found - expected).norm() < 1e-9);
        }

        #[test]
        fn the_factor_and_the_quotient_multiply_back([size, rows] in [size(), size()]) {
            let matrix = scattered(size, size) * scattered(size, size).transpose() + DMatrix::identity(size, size);
            let mut lower = matrix.lower_triangle();
            prop_assert!(cholesky(&mut lower.as_view_mut()).is_some());
            prop_assert!((&lower * lower.transpose() - &matrix).norm() < 1e-9);
            prop_assert_eq!(cholesky(&mut (-matrix).as_view_mut()).is_some(), size == 0);

            let mut quotient = scattered(rows, size);
            divide_by_transposed(&mut quotient.as_view_mut(), &lower.as_view(), &Interrupt::default())?;
            prop_assert!((quotient * lower.transpose() - scattered(rows, size)).norm() < 1e-9);
        }
    }
}
