//! A map as numbers, for a notebook.

use super::{Inverse, Map};
use crate::numerics::parallel;
use crate::transport::Target;
use crate::{Lattice, Point};

/// A map at the centres of a grid of pixels or voxels. They are ordered as in a picture: x runs
/// fastest, rows run from the top down, and slices from z = −1 up.
#[derive(Clone, Debug)]
pub struct MapTable {
    /// The counts along the axes, from the slowest to the fastest.
    pub(crate) shape: Vec<usize>,
    pub(crate) points: Vec<f64>,
    pub(crate) images: Vec<f64>,
    pub(crate) direction: Direction,
}

/// Which way a [`MapTable`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From points of the source's box to their images.
    Forward,
    /// From points of the target's box to their preimages, which are NaN outside the target.
    Inverse,
}

impl MapTable {
    /// For a map from the box with half-sides `source`, with `count` points along the longer side.
    pub(crate) fn new<const D: usize>(
        map: &dyn Map<D>,
        source: &Point<D>,
        target: &Target<D>,
        direction: Direction,
        count: usize,
    ) -> Self {
        let is_inverse = direction == Direction::Inverse;
        let half_sides = if is_inverse { target.reach() } else { source };
        let upright = Lattice::centres(
            half_sides,
            std::array::from_fn(|axis| ((count as f64 * half_sides[axis]).round() as usize).max(1)),
        );
        let lattice = Lattice::<D>::new(std::array::from_fn(|axis| {
            upright.axis(axis).iter().map(|&at| if axis == 1 { -at } else { at }).collect()
        }));

        let inverse = is_inverse.then(|| Inverse::new(map, *source));
        let image = |index| -> [f64; D] {
            let point = lattice.point(index);
            match &inverse {
                None => map.at(&point).image.into(),
                Some(inverse) if target.gauge(&point).0 <= 1.0 => inverse.preimage(map, &point).into(),
                Some(_) => [f64::NAN; D],
            }
        };
        Self {
            shape: lattice.shape().into_iter().rev().collect(),
            points: lattice.points().flat_map(<[f64; D]>::from).collect(),
            images: parallel::map(lattice.len(), 256, image).into_flattened(),
            direction,
        }
    }
}
