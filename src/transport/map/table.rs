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

        let shape = lattice.shape();
        let upside_down = |index: usize| {
            let mut indices = unflatten(index, shape);
            indices[1] = shape[1] - 1 - indices[1];
            flatten(indices, shape)
        };
        let image_at: Box<dyn Fn(usize) -> Point<D> + Sync> = match if is_inverse { map.inverse() } else { Some(map) } {
            Some(direct) => {
                let images = direct.images(&upright);
                Box::new(move |index| images[upside_down(index)].0)
            }
            None => {
                let search = Inverse::new(map, *source);
                let lattice = &lattice;
                Box::new(move |index| search.preimage(map, &lattice.point(index)))
            }
        };
        let is_wanted = |index: usize| !is_inverse || target.contains(&lattice.point(index));
        let image = |index| if is_wanted(index) { image_at(index).into() } else { [f64::NAN; D] };
        Self {
            shape: shape.into_iter().rev().collect(),
            points: lattice.points().flat_map(<[f64; D]>::from).collect(),
            images: parallel::map(lattice.len(), 256, image).into_flattened(),
            direction,
        }
    }
}
