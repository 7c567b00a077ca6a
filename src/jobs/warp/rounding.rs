//! Drawing a ball that is round, although the map misses its sphere by a little.

use crate::numerics::geometry::unflatten;
use crate::{Lattice, Point};

/// A map that misses by more has gone wrong in a way that should be seen.
const LARGEST_MISS: f64 = 0.06;

/// Moves the images of the box's sides along their rays onto the unit sphere. The move fades inwards, so that no
/// cell changes its size much: this is transfinite interpolation, one axis after the other.
pub fn round_off<const D: usize>(lattice: &Lattice<D>, images: &mut [(Point<D>, f64)]) {
    let shape = lattice.shape();
    for axis in 0..D {
        let (nodes, stride) = (lattice.axis(axis), shape[..axis].iter().product::<usize>());
        let last = nodes.len() - 1;
        let nearness = |along: f64| ((1.0 + along / nodes[last]) / 2.0).powi(4);
        for first in (0..images.len()).filter(|&node| unflatten(node, shape)[axis] == 0) {
            let miss =
                |node: usize| (images[first + node * stride].0.norm().recip() - 1.0).clamp(-LARGEST_MISS, LARGEST_MISS);
            let [low, high] = [0, last].map(miss);
            for (node, &along) in nodes.iter().enumerate() {
                images[first + node * stride].0 *= 1.0 + low * nearness(-along) + high * nearness(along);
            }
        }
    }
}
