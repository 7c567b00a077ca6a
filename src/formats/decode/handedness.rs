//! Whether a volume, with its axes as they are stored, is shown as its own mirror image.

use crate::Matrix;
use crate::formats::raster::Layout;

/// Positive if the steps along three axes are right-handed in a right-handed space, and negative if left-handed.
pub fn of_steps(step: impl Fn(usize, usize) -> f64) -> f64 {
    Matrix::<3>::from_fn(step).determinant()
}

/// `shown` is negative if the axes as they are drawn have the other hand than in the body. `flip` is code that mends it.
pub fn note_if_mirrored(layout: &mut Layout, shown: f64, flip: &str) {
    if shown < 0.0 && layout.shape[3] > 1 {
        layout.notes.push(format!(
            "By the file's own directions, the body is shown mirrored: left and right are swapped. To flip it, save it \
             with its slices reversed, as {flip} does."
        ));
    }
}
