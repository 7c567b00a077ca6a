//! A symmetric map, of which only a part need be evaluated.

use super::{Map, Sample};
use crate::numerics::geometry::{flatten, unflatten};
use crate::{Lattice, Point};

/// A map that takes mirrored points to mirrored images, along the axes in `mirrors`.
pub struct Mirrored<M, const D: usize> {
    pub map: M,
    pub mirrors: [bool; D],
}

impl<M, const D: usize> Mirrored<M, D> {
    /// Evaluates the upper half of each axis that is its own mirror image. `mirror` gets a value of the other half's
    /// partner, and −1 for each axis along which they differ.
    fn unfolded<T>(
        &self,
        lattice: &Lattice<D>,
        evaluate: impl Fn(&Lattice<D>) -> Vec<T>,
        mirror: impl Fn(&T, Point<D>) -> T,
    ) -> Vec<T> {
        let shape = lattice.shape();
        let firsts: [usize; D] = std::array::from_fn(|axis| {
            let along = lattice.axis(axis);
            let is_symmetric = along.iter().zip(along.iter().rev()).all(|(low, high)| (low + high).abs() < 1e-13);
            if self.mirrors[axis] && is_symmetric { shape[axis] / 2 } else { 0 }
        });
        let part = Lattice::new(std::array::from_fn(|axis| lattice.axis(axis)[firsts[axis]..].to_vec()));
        let (known, part_shape) = (evaluate(&part), part.shape());
        let partner = |axis: usize, index: usize| match index.checked_sub(firsts[axis]) {
            Some(own) => (own, 1.0),
            None => (shape[axis] - 1 - index - firsts[axis], -1.0),
        };
        let mut values = Vec::with_capacity(lattice.len());
        for start in (0..lattice.len()).step_by(shape[0]) {
            let indices = unflatten(start, shape);
            let mut partners: [_; D] = std::array::from_fn(|axis| partner(axis, indices[axis]));
            values.extend((0..shape[0]).map(|column| {
                partners[0] = partner(0, column);
                mirror(&known[flatten(partners.map(|own| own.0), part_shape)], partners.map(|own| own.1).into())
            }));
        }
        values
    }
}

impl<M: Map<D>, const D: usize> Map<D> for Mirrored<M, D> {
    fn at(&self, point: &Point<D>) -> Sample<D> {
        self.map.at(point)
    }

    fn on(&self, lattice: &Lattice<D>) -> Vec<Sample<D>> {
        let mirror = |own: &Sample<D>, signs: Point<D>| Sample {
            image: own.image.component_mul(&signs),
            derivative: own.derivative.component_mul(&(signs * signs.transpose())),
            ..*own
        };
        self.unfolded(lattice, |part| self.map.on(part), mirror)
    }

    fn images(&self, lattice: &Lattice<D>) -> Vec<(Point<D>, f64)> {
        self.unfolded(lattice, |part| self.map.images(part), |(image, u), signs| (image.component_mul(&signs), *u))
    }
}
