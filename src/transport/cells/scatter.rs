//! Sites spread like a density, each with an equal share of it: a stipple.

use super::integrals::{Integrals, Sums};
use super::newton::{Solver, Tiling};
use crate::numerics::random::Random;
use crate::transport::Density;
use crate::{Observer, Point, Result};

const ROUNDS: usize = 20;
/// Shares of the way to the centroid, of which a site takes the first that ends on mass.
const STRIDES: [f64; 3] = [1.0, 0.5, 0.25];
/// A place with less than this share of the mean density counts as a gap.
const GAP: f64 = 0.05;

/// One site for each equal share of the mass, along a path that halves the box again and again.
pub fn sample(integrals: &Integrals, count: usize) -> Vec<Point<2>> {
    let mut random = Random::default();
    let shares: Vec<_> = (0..count).map(|site| (site as f64 + 0.05 + 0.9 * random.share()) / count as f64).collect();
    let mut sampler = Sampler { integrals, random, sites: Vec::with_capacity(count) };
    sampler.descend([[0.0; 2], integrals.shape.map(|pixels| pixels as f64)], 0.0, &shares);
    sampler.sites
}

struct Sampler<'a> {
    integrals: &'a Integrals,
    random: Random,
    sites: Vec<Point<2>>,
}

impl Sampler<'_> {
    /// The corners count pixels, and `before` is the mass that the path has passed.
    fn descend(&mut self, [low, high]: [[f64; 2]; 2], before: f64, shares: &[f64]) {
        let pixels = [0, 1].map(|axis| high[axis] - low[axis]);
        let is_even = pixels[0] <= 1.0 && pixels[1] <= 1.0;
        if shares.is_empty() || (is_even && shares.len() == 1) {
            let place = [0, 1].map(|axis| low[axis] + pixels[axis] * self.random.share());
            self.sites.extend(shares.first().map(|_| self.integrals.place(place)));
            return;
        }
        let sides = self.integrals.place(high) - self.integrals.place(low);
        let axis = if (pixels[0] > 1.0) == (pixels[1] > 1.0) { sides.imax() } else { usize::from(pixels[1] > 1.0) };
        let (mut first, mut second) = ([low, high], [low, high]);
        second[0][axis] += if is_even { pixels[axis] / 2.0 } else { (pixels[axis] / 2.0).floor() };
        first[1][axis] = second[0][axis];
        let passed = before + self.mass(first);
        let (early, late) = shares.split_at(shares.partition_point(|&share| share < passed));
        self.descend(first, before, early);
        self.descend(second, passed, late);
    }

    fn mass(&self, [[left, bottom], [right, top]]: [[f64; 2]; 2]) -> f64 {
        let mut sums = Sums::default();
        // Level edges add nothing.
        for edge in [[[right, bottom], [right, top]], [[left, top], [left, bottom]]] {
            let [from, to] = edge.map(|corner| self.integrals.place(corner));
            self.integrals.add_edge(&from, &to, &mut sums);
        }
        sums.mass
    }
}

/// Evens the sites out: a step towards equal masses and a move to the centroids, in turn.
pub fn relax(
    solver: &mut Solver,
    tiling: &mut Tiling,
    density: &Density<2>,
    observer: &mut dyn Observer,
) -> Result<()> {
    let least = GAP * density.mean();
    for _ in 0..ROUNDS {
        solver.step(tiling, observer)?;
        // A cell that spans a gap may have its centroid there, where a dot would be a stray.
        let goal_of = |own: usize| {
            let (site, cell) = (tiling.sites[own], tiling.cells[own]);
            let places = STRIDES.map(|share| site + (cell.moment / cell.mass - site) * share);
            let has_mass = cell.mass > 1e-3 * solver.goals[own];
            places.into_iter().find(|place| has_mass && density.at(place) >= least).unwrap_or(site)
        };
        let moved = (0..tiling.sites.len()).map(goal_of).collect();
        *tiling = solver.tile(moved, tiling.weights.clone());
        // Newton's method cannot bring a lost cell back. With equal weights, each cell holds at least its site.
        if tiling.cells.iter().any(|cell| cell.area <= 0.0) {
            *tiling = solver.tile(tiling.sites.clone(), vec![0.0; tiling.sites.len()]);
        }
    }
    Ok(())
}
