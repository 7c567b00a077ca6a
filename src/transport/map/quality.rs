//! How good a map is, measured from the map alone.

use serde::Serialize;

use super::{Gradient, Map};
use crate::numerics::parallel;
use crate::numerics::tensor::{Banded, apply_along_axes};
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
        Self::of(&Gradient(potential), source, target, None)
    }

    /// The same for any map. One that has few `cells` along its longest side gets fewer samples.
    #[inline(never)]
    pub(crate) fn of<const D: usize>(
        map: &dyn Map<D>,
        source: &Density<D>,
        target: &Target<D>,
        cells: Option<usize>,
    ) -> Self {
        let half_sides = source.half_sides();
        // A varying density makes the map swell parts of the box, which must stay well sampled.
        let samples = if source.is_uniform() && target.density().is_none() {
            [160, 48][D - 2]
        } else {
            let ([least, most], usual) = ([[320, 784], [48, 80]][D - 2], [256, 32][D - 2]);
            // The least serve up to half the usual cells, and all are taken from the usual ones on.
            let past_half = cells.map_or(usual, |cells| (2 * cells).saturating_sub(usual).min(usual));
            (least + (most - least) * past_half / usual).next_multiple_of(LAYERS)
        };
        let corners = Lattice::corners(half_sides, [samples; D]);
        let scale = 1.0 / (source.mean() * source.values().len() as f64);
        let pixels = Lattice::corners(half_sides, source.shape());
        let faster: Vec<Banded> =
            (0..D - 1).map(|axis| Banded::overlaps(pixels.axis(axis), corners.axis(axis))).collect();
        let tally_layer = |layer: usize| {
            let edges = &corners.axis(D - 1)[layer * samples / LAYERS..][..=samples / LAYERS];
            let corners = corners.with_axis(D - 1, edges.to_vec());
            let slowest = Banded::overlaps(pixels.axis(D - 1), edges);
            let matrices: [_; D] = std::array::from_fn(|axis| faster.get(axis).unwrap_or(&slowest));
            let (sums, centres) = (apply_along_axes(matrices, source.values()), corners.midpoints());
            let mut lines = sums.chunks(samples).zip(0..);
            let mut tally = Tally { cost: 0.0, folded: 0, arrived: Parts::new(target) };
            map.scan(&centres, &mut |line| {
                let (sums, number) = lines.next().expect("each line has its masses");
                let (mut point, mut cost, mut folded) = (centres.point(number * samples), 0.0, 0);
                for ((at, &x), sum) in line.iter().zip(centres.axis(0)).zip(sums) {
                    point[0] = x;
                    cost += sum * (at.image - point).norm_squared();
                    folded += usize::from(at.is_folded());
                    tally.arrived.add(&at.image, scale * sum);
                }
                tally.cost += scale * cost / 2.0;
                tally.folded += folded;
            });
            tally
        };
        let tallies = parallel::map(LAYERS, 1, tally_layer);

        Self {
            cost: tallies.iter().map(|tally| tally.cost).sum(),
            mass_error: Parts::expected(target).difference(tallies.iter().map(|tally| &tally.arrived)),
            boundary_error: boundary_error(map, half_sides, target),
            folded: tallies.iter().map(|tally| tally.folded).sum::<usize>() as f64 / samples.pow(D as u32) as f64,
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
    /// A point's place among the nodes is scale · point + offset.
    scale: Point<D>,
    offset: Point<D>,
    masses: Vec<f64>,
}

impl<const D: usize> Parts<D> {
    const CELLS: usize = [32, 12][D - 2];
    /// One more node on each side takes what lands outside.
    const NODES: usize = Self::CELLS + 3;

    pub fn new(target: &Target<D>) -> Self {
        let scale = target.reach().map(|reach| Self::CELLS as f64 / 2.0 / reach);
        let offset = Point::repeat(Self::CELLS as f64 / 2.0 + 1.0) - scale.component_mul(target.centre());
        Self { scale, offset, masses: vec![0.0; Self::NODES.pow(D as u32)] }
    }

    /// The target's own mass, sampled by shrinking its box onto it along rays.
    fn expected(target: &Target<D>) -> Self {
        let mut parts = Self::new(target);
        let samples = [Self::CELLS * [6, 4][D - 2]; D];
        let masses = target.density().map(|density| density.masses(&Lattice::corners(target.reach(), samples)));
        let (is_box, per_reach) = (!target.is_round() && target.is_symmetric(), target.reach().map(f64::recip));
        for (index, offset) in Lattice::centres(target.reach(), samples).points().enumerate() {
            let gauge = || target.gauge(&(target.centre() + offset)).0;
            let shrink = if is_box { 1.0 } else { offset.component_mul(&per_reach).amax() / gauge() };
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

    #[inline(always)]
    pub fn add(&mut self, point: &Point<D>, mass: f64) {
        let (mut first, mut fractions) = (0, [0.0; D]);
        for axis in (0..D).rev() {
            let place = (point[axis] * self.scale[axis] + self.offset[axis]).clamp(0.0, Self::NODES as f64 - 1.000_001);
            let node = place as i32;
            (first, fractions[axis]) = (first * Self::NODES + node as usize, place - f64::from(node));
        }
        let split = |mass: f64, axis: usize| [mass - mass * fractions[axis], mass * fractions[axis]];
        let mut add_to_layer = |first: usize, mass: f64| {
            let (nodes, [low, high]) = (&mut self.masses[first..first + Self::NODES + 2], split(mass, 1));
            for (row, [left, right]) in [(0, split(low, 0)), (Self::NODES, split(high, 0))] {
                nodes[row] += left;
                nodes[row + 1] += right;
            }
        };
        if D == 2 {
            return add_to_layer(first, mass);
        }
        let [behind, before] = split(mass, D - 1);
        add_to_layer(first, behind);
        add_to_layer(first + Self::NODES.pow(2), before);
    }
}
