//! How far the marginals' plans, taken together, are from carrying one side onto the other.

use super::Masses;
use super::coupling::Coupling;
use crate::numerics::parallel;

/// Sums over all pairs of parts of pixels that those plans match, with a and b their masses. Both run from 0 to 1.
#[derive(Clone, Copy, Default)]
pub struct Mismatch {
    /// ½ Σ |a − b|, the mass that they misplace.
    pub misplaced: f64,
    /// ½ Σ (a − b)² / (a + b), which for a slight difference grows with its square, as a squared distance does.
    pub squared: f64,
}

impl Mismatch {
    pub fn new(sides: [&Masses; 2], couplings: &[Coupling; 3]) -> Self {
        let [columns, rows, slices] = couplings.each_ref().map(|coupling| &coupling.segments);
        let of_line = |line: usize| {
            let (row, slice) = (&rows[line % rows.len()], &slices[line / rows.len()]);
            let [(a, a_share), (b, b_share)] = [0, 1].map(|side| {
                let Masses { shape, values, total, .. } = sides[side];
                let first = (slice.layers[side] * shape[1] + row.layers[side]) * shape[0];
                (&values[first..][..shape[0]], row.shares[side] * slice.shares[side] / total)
            });
            columns.iter().fold([0.0; 2], |[misplaced, squared], column| {
                let a = a[column.layers[0]] * column.shares[0] * a_share;
                let b = b[column.layers[1]] * column.shares[1] * b_share;
                [misplaced + (a - b).abs(), squared + (a - b).powi(2) / (a + b + f64::MIN_POSITIVE)]
            })
        };
        let lines = parallel::map(rows.len() * slices.len(), (1_usize << 16).div_ceil(columns.len()), of_line);
        let [misplaced, squared] = [0, 1].map(|kind| lines.iter().map(|sums| sums[kind]).sum::<f64>() / 2.0);
        Self { misplaced, squared }
    }
}
