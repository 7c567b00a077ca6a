//! A map sends points to points, and need not have a potential. Measuring, inverting, tabulating
//! and drawing are each written once, on [`Map`].

mod inverse;
mod mirrored;
mod quality;
mod table;

use std::ops::Deref;

pub use self::inverse::{Inverse, InverseMap};
pub use self::mirrored::Mirrored;
pub use self::quality::{Parts, Quality, boundary_error};
pub use self::table::{Direction, MapTable};
use crate::numerics::geometry::symmetric::{determinant, is_positive_definite};
use crate::numerics::parallel;
use crate::spline::{GridSpline, Jet, Potential};
use crate::{Lattice, Matrix, Point};

/// A map T, from the source's box into the target.
pub trait Map<const D: usize>: Send + Sync {
    fn at(&self, point: &Point<D>) -> Sample<D>;

    /// At all points of a lattice, in its order.
    fn on(&self, lattice: &Lattice<D>) -> Vec<Sample<D>> {
        parallel::map(lattice.len(), 256, |index| self.at(&lattice.point(index)))
    }

    /// The same, handed over for one line along x after the other.
    fn scan(&self, lattice: &Lattice<D>, visit: &mut dyn FnMut(&[Sample<D>])) {
        self.on(lattice).chunks(lattice.axis(0).len()).for_each(visit);
    }

    /// Only the images there, each with u or else 0. The lattice's axes must ascend.
    fn images(&self, lattice: &Lattice<D>) -> Vec<(Point<D>, f64)> {
        // Layer by layer, so that the derivatives at all points are never held at once.
        let layers = lattice.layers(16);
        let of_layer = |layer: usize| {
            let mut images = Vec::with_capacity(layers[layer].len());
            let of_sample = |at: &Sample<D>| (at.image, at.potential().unwrap_or(0.0));
            self.scan(&layers[layer], &mut |line| images.extend(line.iter().map(of_sample)));
            images
        };
        parallel::map(layers.len(), 1, of_layer).concat()
    }

    /// The way back, if it need not be searched for.
    fn inverse(&self) -> Option<&dyn Map<D>> {
        None
    }
}

/// A map at one point.
#[derive(Clone, Copy, Debug)]
pub struct Sample<const D: usize> {
    /// NaN for none, so that a sample is laid out like a jet and a list of them converts for free.
    potential: f64,
    /// T(x)
    pub image: Point<D>,
    /// Its columns are the derivatives of T along the axes.
    pub derivative: Matrix<D>,
}

impl<const D: usize> Sample<D> {
    pub fn without_potential(image: Point<D>, derivative: Matrix<D>) -> Self {
        Self { potential: f64::NAN, image, derivative }
    }

    /// u, if T = ∇u.
    pub fn potential(&self) -> Option<f64> {
        (!self.potential.is_nan()).then_some(self.potential)
    }

    /// Whether the map turns the picture over here, or has a potential that is not convex.
    #[inline(always)]
    pub fn is_folded(&self) -> bool {
        let is_upright = match self.potential() {
            Some(_) => is_positive_definite(&self.derivative),
            None => determinant(&self.derivative) > 0.0,
        };
        !is_upright
    }
}

impl<const D: usize> From<Jet<D>> for Sample<D> {
    fn from(jet: Jet<D>) -> Self {
        Self { potential: jet.value, image: jet.gradient, derivative: jet.hessian }
    }
}

/// T = ∇u, for a reference to u of any kind.
pub struct Gradient<P>(pub P);

impl<const D: usize, P: Deref<Target: Potential<D>> + Send + Sync> Map<D> for Gradient<P> {
    fn at(&self, point: &Point<D>) -> Sample<D> {
        self.0.jet(point).into()
    }

    fn on(&self, lattice: &Lattice<D>) -> Vec<Sample<D>> {
        self.0.jets(lattice).into_iter().map(Sample::from).collect()
    }
}

/// Its gradient. One line at a time stays in the processor's cache.
impl<const D: usize> Map<D> for GridSpline<D> {
    fn at(&self, point: &Point<D>) -> Sample<D> {
        self.jet(point).into()
    }

    fn on(&self, lattice: &Lattice<D>) -> Vec<Sample<D>> {
        Gradient(self).on(lattice)
    }

    fn scan(&self, lattice: &Lattice<D>, visit: &mut dyn FnMut(&[Sample<D>])) {
        let (places, mut sums, mut samples) = (self.places(lattice), Vec::new(), Vec::new());
        for line in 0..lattice.len() / lattice.axis(0).len() {
            samples.clear();
            samples.extend(self.along_line(&places, line, &mut sums).map(Sample::from));
            visit(&samples);
        }
    }
}

/// T(x) = x
pub struct Identity;

impl<const D: usize> Map<D> for Identity {
    fn at(&self, point: &Point<D>) -> Sample<D> {
        Sample::without_potential(*point, Matrix::identity())
    }

    fn images(&self, lattice: &Lattice<D>) -> Vec<(Point<D>, f64)> {
        lattice.points().map(|point| (point, 0.0)).collect()
    }
}

#[cfg(test)]
mod tests;
