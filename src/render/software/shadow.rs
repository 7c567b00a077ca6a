//! The soft shadow on which a body stands.

use crate::picture::Picture;
use crate::picture::pixels::{Colour, over};

/// The half-width, the half-height and the darkness of two blots, in the body's radii. The small one is where it touches.
const BLOTS: [[f32; 3]; 2] = [[0.62, 0.075, 0.24], [0.26, 0.034, 0.24]];

/// For a body with this radius, in the picture's half-sides.
pub fn lay_under(picture: &mut Picture, radius: f32) {
    let half = picture.width() as f32 / 2.0;
    picture.repaint(|column, row, own| {
        let [right, down] = [column, row].map(|pixel| ((pixel as f32 + 0.5) / half - 1.0) / radius);
        if down < 0.75 {
            return own;
        }
        let blot =
            |[wide, high, dark]: [f32; 3]| dark * (-(right / wide).powi(2) - ((down - 1.0) / high).powi(2)).exp();
        over(own, Colour::w() * 255.0 * BLOTS.map(blot).iter().sum::<f32>())
    });
}
