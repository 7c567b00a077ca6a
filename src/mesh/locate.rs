//! Finding the simplex that holds a point.

use super::{Barycentric, Mesh};
use crate::Point;
use crate::numerics::geometry::{bounding_box, flatten, unflatten};

/// In 2D and 3D. More would take several times the memory of a large mesh.
const MAX_BINS_PER_AXIS: [usize; 2] = [1024, 64];

/// A grid of bins over the mesh, each listing the simplices whose bounding boxes reach it.
#[derive(Clone, Debug)]
pub struct Locator<const D: usize> {
    lowest: Point<D>,
    bins_per_unit: Point<D>,
    bins_per_axis: usize,
    bins: Vec<Vec<usize>>,
}

impl<const D: usize> Locator<D> {
    pub fn new(mesh: &Mesh<D>) -> Self {
        let (lowest, highest) = bounding_box(mesh.simplices().iter().flat_map(|simplex| simplex.corners()));
        let bins_per_axis = (2.0 * (mesh.simplex_count() as f64).powf(1.0 / D as f64)).ceil() as usize;
        let bins_per_axis = bins_per_axis.min(MAX_BINS_PER_AXIS[D - 2]);
        let mut locator = Self {
            lowest,
            bins_per_unit: (highest - lowest).map(|side| bins_per_axis as f64 / side),
            bins_per_axis,
            bins: vec![Vec::new(); bins_per_axis.pow(D as u32)],
        };
        for (number, simplex) in mesh.simplices().iter().enumerate() {
            let (low, high) = bounding_box(simplex.corners());
            let (first, last) = (locator.bin_of(&low), locator.bin_of(&high));
            let span: [usize; D] = std::array::from_fn(|axis| last[axis] - first[axis] + 1);
            for index in 0..span.iter().product() {
                let offset = unflatten(index, span);
                let bin = std::array::from_fn(|axis| first[axis] + offset[axis]);
                locator.bins[flatten(bin, [bins_per_axis; D])].push(number);
            }
        }
        locator
    }

    /// The simplex that holds the point, or for a point outside the mesh one close to it.
    pub fn locate(&self, mesh: &Mesh<D>, point: &Point<D>) -> (usize, Barycentric) {
        let bin = &self.bins[flatten(self.bin_of(point), [self.bins_per_axis; D])];
        if bin.is_empty() {
            deepest(mesh, 0..mesh.simplex_count(), point)
        } else {
            deepest(mesh, bin.iter().copied(), point)
        }
    }

    /// The simplex that holds the point, up to round-off.
    pub fn holder(&self, mesh: &Mesh<D>, point: &Point<D>) -> Option<usize> {
        let holds =
            |&simplex: &usize| mesh.simplices()[simplex].barycentric(point)[..=D].iter().all(|&depth| depth >= -1e-9);
        self.bins[flatten(self.bin_of(point), [self.bins_per_axis; D])].iter().copied().find(holds)
    }

    fn bin_of(&self, point: &Point<D>) -> [usize; D] {
        std::array::from_fn(|axis| {
            (((point[axis] - self.lowest[axis]) * self.bins_per_unit[axis]) as usize).min(self.bins_per_axis - 1)
        })
    }
}

/// The first candidate that holds the point, or else the one it is least far outside of.
fn deepest<const D: usize>(
    mesh: &Mesh<D>,
    candidates: impl Iterator<Item = usize>,
    point: &Point<D>,
) -> (usize, Barycentric) {
    let (mut best, mut best_depth) = ((0, [f64::NAN; 4]), f64::NEG_INFINITY);
    for simplex in candidates {
        let coordinates = mesh.simplices()[simplex].barycentric(point);
        let depth = coordinates[1..=D].iter().fold(coordinates[0], |least, &c| if c < least { c } else { least });
        if depth > best_depth {
            (best, best_depth) = ((simplex, coordinates), depth);
        }
        if depth >= 0.0 {
            break;
        }
    }
    best
}
