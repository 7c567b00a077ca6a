//! A map as numbers, for a notebook.

use super::{Inverse, Map};
use crate::numerics::geometry::{flatten, unflatten};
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
    /// From points of the target's box to their preimages, which are NaN outside the target and
    /// where it is empty.
    Inverse,
}

impl MapTable {
    /// For a map from the box with half-sides `source`, with so many points along each axis.
    pub(crate) fn new<const D: usize>(
        map: &dyn Map<D>,
        source: &Point<D>,
        target: &Target<D>,
        direction: Direction,
        counts: [usize; D],
    ) -> Self {
        let is_inverse = direction == Direction::Inverse;
        let half_sides = if is_inverse { target.reach() } else { source };
        let upright = Lattice::centres(half_sides, counts);
        let lattice = Lattice::<D>::new(std::array::from_fn(|axis| {
            upright.axis(axis).iter().map(|&at| if axis == 1 { -at } else { at }).collect()
        }));

        let is_wanted = |point: &Point<D>| !is_inverse || target.contains(point);
        let direct = if is_inverse { map.inverse() } else { Some(map) }.map(|map| map.images(&upright));
        let search = direct.is_none().then(|| Inverse::new(map, *source));
        let image = |index| -> [f64; D] {
            let (point, shape) = (lattice.point(index), lattice.shape());
            let mut indices = unflatten(index, shape);
            indices[1] = shape[1] - 1 - indices[1];
            match (&direct, &search) {
                (Some(images), _) if is_wanted(&point) => images[flatten(indices, shape)].0.into(),
                (_, Some(search)) if is_wanted(&point) => search.preimage(map, &point).into(),
                _ => [f64::NAN; D],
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
