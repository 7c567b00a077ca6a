//! How much of a blend's pictures is finer than the blend can show.

use crate::Result;
use crate::jobs::wording::percent;
use crate::picture::{Source, Weighing};
use crate::transport::{BarycentreSolution, Density};

/// The edges of solid shapes and the grain of photos lose 1 to 4% of the mass to the pixels next to them.
const NOTABLE_LOSS: f64 = 0.05;
/// Pixels are compared up to so many along a side, in 2D and 3D.
const MOST_CELLS: [usize; 2] = [2048, 192];

/// `side` is the blend's, in pixels.
pub(super) fn note<const D: usize>(
    solution: &BarycentreSolution<D>,
    sources: &[Source],
    weighing: &Weighing,
    side: usize,
) -> Result<Option<String>> {
    let cells = side.min(MOST_CELLS[D - 2]);
    let mut loss = 0.0;
    for (index, source) in sources.iter().enumerate().filter(|(index, _)| solution.weights[*index] > 0.0) {
        let input = &solution.inputs[index];
        // The solve was given a large picture's average, which has lost some detail already.
        let is_averaged = input.shape().iter().zip(source.shape()).any(|(&kept, pixels)| kept < pixels);
        let whole = if is_averaged { source.weigh_within(weighing, MOST_CELLS[D - 2])? } else { input.clone() };
        let whole = whole.on_unit_box(cells)?;
        let mut own = misplaced(&whole, &solution.blurred_input(index, cells)?);
        // Either measure can be too high: the maps sharpen a thin line, and they have faults where they stretch or tear.
        if own > NOTABLE_LOSS {
            own = own.min(misplaced(&whole, &solution.carried_onto_input(index, cells)?));
        }
        loss += solution.weights[index] * own;
    }
    Ok((loss > NOTABLE_LOSS).then(|| {
        format!(
            "The pictures have detail that is finer or fainter than the blend can hold. That takes about {} of the mass out of its pixel.",
            percent(loss)
        )
    }))
}

/// Both hold masses that sum to 1.
fn misplaced<const D: usize>(these: &Density<D>, those: &Density<D>) -> f64 {
    these.values().iter().zip(those.values()).map(|(a, b)| (a - b).abs()).sum::<f64>() / 2.0
}
