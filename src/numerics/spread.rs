//! Spreads the masses of a bent mesh's cells over a regular grid.

use nalgebra::SVector;

use super::geometry::{cell_corners, unflatten};
use super::parallel;
use super::vector::add_scaled;

/// Along each side of one of the grid's cells, in 2D and 3D. With 2 they leave a moiré of 2%.
const SAMPLES: [f32; 2] = [3.0, 2.0];
/// Along an edge of the mesh. In 3D, their cube must stay affordable.
const MOST_SAMPLES: [usize; 2] = [1024, 24];
/// A cell is torn if it is longer than this many of the grid's cells, and along that axis this many
/// times thinner than a cell on each side of it.
const TORN_LENGTH: f32 = 3.0;
const TORN_THINNING: f32 = 6.0;
/// The parts that are spread side by side. It is fixed, so that the sums do not depend on the threads.
const PARTS: usize = 4;

/// A mesh in `D` dimensions, placed in `E`.
pub struct BentMesh<'a, const D: usize, const E: usize> {
    /// Along each axis.
    pub nodes: [usize; D],
    /// In units of the grid's cells, from its first corner.
    pub places: &'a [SVector<f32, E>],
}

impl<const D: usize, const E: usize> BentMesh<'_, D, E> {
    /// The mass in each cell of the grid. None is laid across a tear, and what falls outside is lost.
    pub fn spread(&self, masses: &[f64], grid: [usize; E]) -> Vec<f32> {
        let masses = self.without_tears(masses);
        let of_part = |part: usize| {
            let mut sums = vec![0.0; grid.iter().product()];
            let runs = masses.chunks(self.nodes[0] - 1).enumerate().skip(part).step_by(PARTS);
            for (cell, &mass) in runs.flat_map(|(line, masses)| (line * masses.len()..).zip(masses)) {
                if mass > 0.0 {
                    self.for_each_sample(cell, mass, |place, mass| deposit(&mut sums, grid, place, mass));
                }
            }
            sums
        };
        let sum = |mut sum: Vec<f32>, part: Vec<f32>| {
            add_scaled(&mut sum, 1.0, &part);
            sum
        };
        parallel::map(PARTS, 1, of_part).into_iter().reduce(sum).expect("there are parts")
    }

    pub fn centre(&self, cell: usize) -> SVector<f32, E> {
        self.corners(cell).iter().sum::<SVector<f32, E>>() / 8.0
    }

    /// Of a cell's longest edge.
    pub fn longest_edge(&self, cell: usize) -> f32 {
        let corners = self.corners(cell);
        (0..D).map(|axis| Self::length(&corners, axis)).fold(0.0, f32::max)
    }

    fn cells(&self) -> [usize; D] {
        self.nodes.map(|count| count - 1)
    }

    fn corners(&self, cell: usize) -> [SVector<f32, E>; 8] {
        cell_corners(cell, self.nodes).map(|node| self.places[node])
    }

    /// Of a cell's longest edge along an axis.
    fn length(corners: &[SVector<f32, E>; 8], axis: usize) -> f32 {
        let starts = (0..1 << D).filter(|bits| bits >> axis & 1 == 0);
        starts.map(|bits: usize| (corners[bits | 1 << axis] - corners[bits]).norm_squared()).fold(0.0, f32::max).sqrt()
    }

    /// Hands the mass of each torn cell to the cells at the tear's two lips.
    fn without_tears(&self, masses: &[f64]) -> Vec<f32> {
        let cells = self.cells();
        let thickness = |cell: usize, axis| masses[cell] as f32 / Self::length(&self.corners(cell), axis).max(1.0);
        let lips = |cell: usize, axis: usize| {
            let (stride, along) = (cells[..axis].iter().product::<usize>(), unflatten(cell, cells)[axis]);
            let is_lip = |lip: &usize| thickness(*lip, axis) > TORN_THINNING * thickness(cell, axis);
            // A tear that passes through a node stretches two cells.
            let before = (1..=along.min(2)).map(|steps| cell - steps * stride).find(is_lip)?;
            Some([before, (1..(cells[axis] - along).min(3)).map(|steps| cell + steps * stride).find(is_lip)?])
        };
        let mut kept: Vec<f32> = masses.iter().map(|&mass| mass as f32).collect();
        for (cell, &mass) in masses.iter().enumerate().filter(|(_, mass)| **mass > 0.0) {
            let corners = self.corners(cell);
            let mut long_axes = (0..D).filter(|&axis| Self::length(&corners, axis) > TORN_LENGTH);
            if let Some(lips) = long_axes.find_map(|axis| lips(cell, axis)) {
                kept[cell] -= mass as f32;
                lips.into_iter().for_each(|lip| kept[lip] += mass as f32 / 2.0);
            }
        }
        kept
    }

    fn for_each_sample(&self, cell: usize, mass: f32, mut visit: impl FnMut(SVector<f32, E>, f32)) {
        let corners = self.corners(cell);
        let count = |axis| {
            if axis < D {
                ((SAMPLES[D - 2] * Self::length(&corners, axis)) as usize + 1).min(MOST_SAMPLES[D - 2])
            } else {
                1
            }
        };
        let counts = [0, 1, 2].map(count);
        let shares = |axis: usize| (0..counts[axis]).map(move |sample| (sample as f32 + 0.5) / counts[axis] as f32);
        let mass = mass / counts.iter().product::<usize>() as f32;
        for z in shares(2) {
            let face = [0, 1, 2, 3].map(|bits| corners[bits].lerp(&corners[bits + 4], z));
            for y in shares(1) {
                let [start, end] = [0, 1].map(|bit| face[bit].lerp(&face[bit + 2], y));
                shares(0).for_each(|x| visit(start.lerp(&end, x), mass));
            }
        }
    }
}

/// Shares a mass among the cells whose centres lie around a place.
#[inline(always)]
fn deposit<const E: usize>(sums: &mut [f32], grid: [usize; E], place: SVector<f32, E>, mass: f32) {
    let (mut first, mut stride, mut sides) = (0, 1, [(0, 0.0); E]);
    for axis in 0..E {
        if !(-0.5..=grid[axis] as f32 + 0.5).contains(&place[axis]) {
            return;
        }
        let along = (place[axis] - 0.5).max(0.0);
        let index = (along as usize).min(grid[axis] - 1);
        sides[axis] = (if index + 1 < grid[axis] { stride } else { 0 }, along - index as f32);
        (first, stride) = (first + index * stride, stride * grid[axis]);
    }
    for bits in 0..1 << E {
        let step = |(index, mass): (usize, f32), (axis, &(stride, share)): (usize, &(usize, f32))| {
            if bits >> axis & 1 == 1 { (index + stride, mass * share) } else { (index, mass * (1.0 - share)) }
        };
        let (index, mass) = sides.iter().enumerate().fold((first, mass), step);
        sums[index] += mass;
    }
}
