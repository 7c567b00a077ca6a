//! How good a map is, measured from the map alone.

use serde::Serialize;

use super::{Gradient, Map};
use crate::numerics::geometry::{flatten, unflatten};
use crate::numerics::parallel;
use crate::numerics::vector::add_scaled;
use crate::spline::Potential;
use crate::transport::{Density, Target};
use crate::{Lattice, Point};

/// What a transport map T = ∇u costs, and how far it is from being one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Quality {
    /// ½ ∫ |x − T(x)|² f(x) dx, with f of total mass 1.
    pub cost: f64,
    /// The share of the mass that lands in the wrong part of the target. The parts are a grid of
    /// 32 cells a side in 2D and 12 in 3D.
    pub mass_error: f64,
    /// The largest distance of the mapped boundary from the target's, corners included.
    pub boundary_error: f64,
    /// The share of the source's box where u is not convex.
    pub folded: f64,
}

impl Quality {
    /// Measures the map ∇u from `source` to `target` at many points of the source's box.
    pub fn measure<const D: usize>(potential: &dyn Potential<D>, source: &Density<D>, target: &Target<D>) -> Self {
        Self::of(&Gradient(potential), source, target)
    }

    /// The same for any map.
    #[inline(never)]
    pub(crate) fn of<const D: usize>(map: &dyn Map<D>, source: &Density<D>, target: &Target<D>) -> Self {
        let half_sides = source.half_sides();
        // A varying density makes the map swell parts of the box, which must stay well sampled.
        let samples = [if source.is_uniform() && target.density().is_none() { [160, 48] } else { [784, 80] }[D - 2]; D];
        let masses = source.masses(&Lattice::corners(half_sides, samples));

        let layers = Lattice::centres(half_sides, samples).layers(LAYERS);
        let tally_layer = |index: usize| {
            let (layer, masses) = (&layers[index], &masses[index * layers[0].len()..]);
            let mut tally = Tally { cost: 0.0, folded: 0, arrived: Parts::new(target) };
            for ((at, point), mass) in map.on(layer).iter().zip(layer.points()).zip(masses) {
                tally.cost += mass * (at.image - point).norm_squared() / 2.0;
                tally.folded += usize::from(at.is_folded());
                tally.arrived.add(&at.image, *mass);
            }
            tally
        };
        let tallies = parallel::map(layers.len(), 1, tally_layer);

        Self {
            cost: tallies.iter().map(|tally| tally.cost).sum(),
            mass_error: Parts::expected(target).difference(tallies.iter().map(|tally| &tally.arrived)),
            boundary_error: boundary_error(map, half_sides, target),
            folded: tallies.iter().map(|tally| tally.folded).sum::<usize>() as f64 / masses.len() as f64,
        }
    }
}

/// The samples are worked through in this many layers, which divides every count of them.
const LAYERS: usize = 16;

struct Tally<const D: usize> {
    cost: f64,
    folded: usize,
    arrived: Parts<D>,
}

pub fn boundary_error<const D: usize>(map: &dyn Map<D>, half_sides: &Point<D>, target: &Target<D>) -> f64 {
    let lattice = Lattice::graded(half_sides, [[512, 48][D - 2]; D], 1.0);
    let samples = (0..D).flat_map(|axis| lattice.sides(axis)).flat_map(|side| map.images(&side));
    samples.map(|(image, _)| target.distance(&image)).fold(0.0, f64::max)
}

/// Mass gathered at the nodes of a grid over the target. Sharing each sample among the nodes
/// around it avoids the noise that counting samples in cells would add.
pub struct Parts<const D: usize> {
    centre: Point<D>,
    reach: Point<D>,
    masses: Vec<f64>,
}

impl<const D: usize> Parts<D> {
    const CELLS: usize = [32, 12][D - 2];
    /// One more node on each side takes what lands outside.
    const NODES: usize = Self::CELLS + 3;

    pub fn new(target: &Target<D>) -> Self {
        Self { centre: *target.centre(), reach: *target.reach(), masses: vec![0.0; Self::NODES.pow(D as u32)] }
    }

    /// The target's own mass, sampled by shrinking its box onto it along rays.
    fn expected(target: &Target<D>) -> Self {
        let mut parts = Self::new(target);
        let samples = [Self::CELLS * [6, 4][D - 2]; D];
        let masses = target.density().map(|density| density.masses(&Lattice::corners(target.reach(), samples)));
        for (index, offset) in Lattice::centres(target.reach(), samples).points().enumerate() {
            let shrink = offset.component_div(target.reach()).amax() / target.gauge(&(target.centre() + offset)).0;
            parts.add(
                &(target.centre() + offset * shrink),
                shrink.powi(D as i32) * masses.as_ref().map_or(1.0, |masses| masses[index]),
            );
        }
        crate::numerics::vector::normalise(&mut parts.masses);
        parts
    }

    pub fn merge(&mut self, other: &Self) {
        add_scaled(&mut self.masses, 1.0, &other.masses);
    }

    /// The share of the mass that the others together have in other places.
    pub fn difference<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> f64 {
        let mut surplus = self.masses.clone();
        others.into_iter().for_each(|other| add_scaled(&mut surplus, -1.0, &other.masses));
        surplus.iter().map(|mass| mass.abs()).sum::<f64>() / 2.0
    }

    pub fn add(&mut self, point: &Point<D>, mass: f64) {
        let place = (point - self.centre).zip_map(&self.reach, |along, reach| {
            ((along / reach + 1.0) * Self::CELLS as f64 / 2.0 + 1.0).clamp(0.0, Self::NODES as f64 - 1.000_001)
        });
        let first: [usize; D] = std::array::from_fn(|axis| place[axis] as usize);
        for corner in 0..1 << D {
            let offset = unflatten(corner, [2; D]);
            let share = |axis: usize| 1.0 - (place[axis] - (first[axis] + offset[axis]) as f64).abs();
            let node = std::array::from_fn(|axis| first[axis] + offset[axis]);
            self.masses[flatten(node, [Self::NODES; D])] += mass * (0..D).map(share).product::<f64>();
        }
    }
}
