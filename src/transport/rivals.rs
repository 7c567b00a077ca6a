//! Other maps from a rectangle onto the disc that keep areas in proportion, to race the optimal one.

use std::f64::consts::{FRAC_PI_4, PI};
use std::sync::Arc;

use nalgebra::{Matrix2, Rotation2};
use serde::Deserialize;

use super::map::{Map, Sample};
use crate::{Matrix, Point};

/// A map that keeps areas in proportion, but is not the cheapest.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rival {
    /// Shirley and Chiu's map, which takes concentric squares to concentric circles.
    Concentric,
    /// Knothe–Rosenblatt: x by cumulative area, and then each column stretched evenly.
    Knothe,
    /// The solver's own map, followed by a turn.
    Turned {
        /// Anticlockwise.
        degrees: f64,
    },
}

pub struct RivalMap {
    pub rival: Rival,
    pub half_sides: Point<2>,
    /// The solver's map, for [`Rival::Turned`].
    pub solved: Arc<dyn Map<2>>,
}

impl Map<2> for RivalMap {
    fn at(&self, point: &Point<2>) -> Sample<2> {
        let from_square = match self.rival {
            Rival::Concentric => concentric,
            Rival::Knothe => knothe,
            Rival::Turned { degrees } => {
                let (turn, solved) = (Rotation2::new(degrees.to_radians()), self.solved.at(point));
                return Sample::without_potential(turn * solved.image, turn * solved.derivative);
            }
        };
        let (image, derivative) = from_square(point.component_div(&self.half_sides).into());
        Sample::without_potential(image, derivative * Matrix::from_diagonal(&self.half_sides.map(f64::recip)))
    }
}

/// The image of a point of [−1, 1]², and the derivative there.
fn concentric([x, y]: [f64; 2]) -> (Point<2>, Matrix<2>) {
    if y.abs() > x.abs() {
        let (swap, (image, derivative)) = (Matrix2::new(0.0, 1.0, 1.0, 0.0), concentric([y, x]));
        return (swap * image, swap * derivative * swap);
    }
    // x is the radius, and the square's side is spread evenly over a quarter of the circle.
    let angle = if x == 0.0 { 0.0 } else { FRAC_PI_4 * y / x };
    let (outward, around) = (Point::from([angle.cos(), angle.sin()]), Point::from([-angle.sin(), angle.cos()]));
    (outward * x, Matrix::from_columns(&[outward - around * angle, around * FRAC_PI_4]))
}

fn knothe([x, y]: [f64; 2]) -> (Point<2>, Matrix<2>) {
    // The disc between 0 and sin θ has the area θ + sin θ cos θ. Newton's steps rise to the root.
    let area_slope = |angle: f64| (2.0 * angle.cos().powi(2)).max(1e-9);
    let step = |angle: f64, _| angle + (PI / 2.0 * x - angle - (2.0 * angle).sin() / 2.0) / area_slope(angle);
    let angle = (0..25).fold(0.0, step);
    let ((sine, cosine), speed) = (angle.sin_cos(), PI / 2.0 / area_slope(angle));
    (Point::from([sine, y * cosine]), Matrix2::new(cosine * speed, 0.0, -y * sine * speed, cosine))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Lattice;
    use crate::transport::map::Identity;

    #[test]
    fn each_derivative_is_that_of_the_images() {
        let half_sides = Point::from([1.0, 0.6]);
        for rival in [Rival::Concentric, Rival::Knothe, Rival::Turned { degrees: 40.0 }] {
            let map = RivalMap { rival, half_sides, solved: Arc::new(Identity) };
            // No point of this lattice lies on a diagonal, where the concentric map has a kink.
            for point in Lattice::centres(&half_sides, [14, 11]).points() {
                let slope = |step: Point<2>| (map.at(&(point + step)).image - map.at(&(point - step)).image) / 2e-6;
                let differences = Matrix::from_columns(&[slope(Point::<2>::x() * 1e-6), slope(Point::<2>::y() * 1e-6)]);
                assert!((map.at(&point).derivative - differences).norm() < 1e-7, "{rival:?} at {point:?}");
            }
        }
    }
}
