//! Volumes to try 3D transport on.

use std::f64::consts::TAU;

use serde::Deserialize;

use super::{Picture, Source};
use crate::Point;
use crate::numerics::parallel;

const VOXELS: usize = 96;
const COLOURS: [[f64; 3]; 3] = [[255.0, 214.0, 110.0], [150.0, 222.0, 255.0], [255.0, 176.0, 200.0]];

/// Bright bodies in a cube, which is dark and chequered unless it is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Volume {
    /// Three balls of different sizes at different depths.
    Balls,
    /// Two linked rings.
    Rings,
    /// Two strands that wind round the z axis.
    Helix,
    /// A ring in an empty cube.
    Torus,
}

impl Volume {
    /// Its slices.
    pub fn source(self) -> Source {
        let coordinate = |voxel: usize| (2 * voxel + 1) as f64 / VOXELS as f64 - 1.0;
        let slice = |slice| {
            Picture::from_fn(VOXELS, VOXELS, |column, row| {
                let point = Point::from([coordinate(column), -coordinate(row), coordinate(slice)]);
                let is_odd = [column, row, slice].map(|voxel| voxel * 8 / VOXELS).iter().sum::<usize>() % 2 == 1;
                let ground = Point::from(if is_odd { [14.0, 22.0, 54.0] } else { [30.0, 46.0, 96.0] });
                let cover = |distance: f64| (0.5 - distance * VOXELS as f64 / 4.0).clamp(0.0, 1.0);
                if self == Self::Torus {
                    let [red, green, blue] = COLOURS[usize::from(is_odd)].map(|channel| channel as u8);
                    return [red, green, blue, (255.0 * cover(self.distances(&point)[0])) as u8];
                }
                let colour = self
                    .distances(&point)
                    .into_iter()
                    .zip(COLOURS)
                    .fold(ground, |under, (distance, own)| under.lerp(&own.into(), cover(distance)));
                [colour.x as u8, colour.y as u8, colour.z as u8, 255]
            })
        };
        Source::new(parallel::map(VOXELS, 1, slice)).expect("the slices have one size")
    }

    /// How far a point lies outside each body.
    fn distances(self, point: &Point<3>) -> [f64; 3] {
        let [x, y, z] = (*point).into();
        match self {
            Self::Balls => [([-0.4, 0.35, 0.1], 0.42), ([0.45, 0.1, -0.15], 0.32), ([-0.05, -0.55, 0.08], 0.22)]
                .map(|(centre, radius)| (point - Point::from(centre)).norm() - radius),
            Self::Rings => [
                ((x + 0.25).hypot(y) - 0.5).hypot(z) - 0.16,
                ((x - 0.25).hypot(z) - 0.5).hypot(y) - 0.16,
                f64::INFINITY,
            ],
            Self::Torus => [(x.hypot(y) - 0.65).hypot(z) - 0.26, f64::INFINITY, f64::INFINITY],
            Self::Helix => {
                let (sine, cosine) = (TAU * z / 2.0).sin_cos();
                let strand = |side: f64| (x - side * cosine).hypot(y - side * sine) - 0.26;
                [strand(0.5), strand(-0.5), f64::INFINITY]
            }
        }
    }
}
