//! A symmetric map, of which only a part need be evaluated.

use super::{Map, Sample};
use crate::numerics::geometry::flatten;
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
        // The partner's index in the part, counted from 1, and negative if it is mirrored.
        let partner = |axis: usize, index: usize| match index.checked_sub(firsts[axis]) {
            Some(own) => (own + 1) as f64,
            None => -((shape[axis] - index - firsts[axis]) as f64),
        };
        let partners =
            Lattice::<D>::new(std::array::from_fn(|axis| (0..shape[axis]).map(|i| partner(axis, i)).collect()));
        let value = |own: Point<D>| {
            let index = flatten(std::array::from_fn(|axis| own[axis].abs() as usize - 1), part_shape);
            mirror(&known[index], own.map(|along| 1.0_f64.copysign(along)))
        };
        partners.points().map(value).collect()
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
