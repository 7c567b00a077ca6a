//! A density as masses at the points of a lattice, which leaves out the empty rows and columns.

use std::sync::Arc;

use super::transform::{ABSENT, Support};
use super::tuning::TUNING;
use crate::Lattice;
use crate::numerics::elementary::ln;
use crate::numerics::parallel;
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::numerics::vector::sum_by;
use crate::transport::{Density, Target};

/// The mass along one axis, in equal bins.
#[derive(Clone, Debug)]
pub struct Profile {
    start: f64,
    step: f64,
    masses: Vec<f64>,
}

impl Profile {
    /// Bins at the far ends of a tail count as empty.
    pub fn of_density<const D: usize>(density: &Density<D>) -> [Self; D] {
        let shape = density.shape();
        let mut sums = shape.map(|length| vec![0.0; length]);
        for (line, values) in density.values().chunks(shape[0]).enumerate() {
            crate::numerics::vector::add_scaled(&mut sums[0], 1.0, values);
            let sum = sum_by(values, |value| value);
            (1..D).for_each(|axis| sums[axis][[line % shape[1], line / shape[1]][axis - 1]] += sum);
        }
        std::array::from_fn(|axis| {
            let (half_side, mut masses) = (density.half_sides()[axis], std::mem::take(&mut sums[axis]));
            let least = TUNING.faintest_row * masses.iter().copied().fold(0.0, f64::max);
            masses.iter_mut().filter(|mass| **mass < least).for_each(|mass| *mass = 0.0);
            Self { start: -half_side, step: 2.0 * half_side / masses.len() as f64, masses }
        })
    }

    pub fn of_target<const D: usize>(target: &Target<D>) -> [Self; D] {
        let whole = |axis: usize| Self {
            start: target.centre()[axis] - target.reach()[axis],
            step: 2.0 * target.reach()[axis],
            masses: vec![1.0],
        };
        target.density().map_or_else(|| std::array::from_fn(whole), Self::of_density)
    }

    fn edge(&self, bin: usize) -> f64 {
        self.start + self.step * bin as f64
    }

    pub fn occupied(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.masses.len()).filter(|&bin| self.masses[bin] > 0.0)
    }

    /// Of the bins that have mass.
    pub fn length(&self) -> f64 {
        self.step * self.occupied().count() as f64
    }

    /// The length over which even mass would have the same entropy.
    pub fn typical_length(&self) -> f64 {
        let total: f64 = self.masses.iter().sum();
        let shares = self.occupied().map(|bin| self.masses[bin] / total);
        self.step * shares.map(|share| -share * share.ln()).sum::<f64>().exp()
    }

    /// Cells of about this side, a whole number of which spans the mass.
    pub fn divide(&self, side: f64) -> Axis {
        let first = self.occupied().next().expect("a density has mass");
        let bins = (self.occupied().next_back().unwrap_or(first) + 1 - first) as f64;
        let cells_per_bin = (bins * self.step / side).round().max(1.0) / bins;
        let mut axis = Axis { start: self.edge(first), side: self.step / cells_per_bin, columns: Vec::new() };
        for bin in self.occupied() {
            let [from, to] = [bin, bin + 1].map(|edge| (edge - first) as f64 * cells_per_bin);
            // The margins keep round-off from adding a sliver.
            for number in (from + 1e-7).floor() as u32..(to - 1e-7).ceil() as u32 {
                let (from, to) = (from.max(number.into()), to.min(f64::from(number) + 1.0));
                let centre = axis.start + axis.side * (from + to) / 2.0;
                axis.add(Column { number, centre, mass: self.masses[bin] * (to - from) });
            }
        }
        axis
    }
}

/// Equal cells along an axis, of which only those with mass are listed.
#[derive(Clone, Debug)]
pub struct Axis {
    start: f64,
    pub side: f64,
    columns: Vec<Column>,
}

#[derive(Clone, Copy, Debug)]
struct Column {
    number: u32,
    /// Of its mass, so that a thin stroke stays where it is on the coarsest grid.
    centre: f64,
    mass: f64,
}

impl Axis {
    /// Columns of any widths, of which `side` is the usual one, by their numbers and centres. It cannot be coarsened.
    pub fn listed(side: f64, columns: impl Iterator<Item = (u32, f64)>) -> Self {
        Self {
            start: 0.0,
            side,
            columns: columns.map(|(number, centre)| Column { number, centre, mass: 1.0 }).collect(),
        }
    }

    fn add(&mut self, part: Column) {
        match self.columns.last_mut() {
            Some(last) if last.number == part.number => {
                last.mass += part.mass;
                last.centre += (part.centre - last.centre) * part.mass / last.mass;
            }
            _ => self.columns.push(part),
        }
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    /// With the empty ones between them.
    pub fn span(&self) -> usize {
        self.columns[self.len() - 1].number as usize + 1
    }

    fn ends(&self, column: &Column) -> [f64; 2] {
        [column.number, column.number + 1].map(|edge| self.start + self.side * f64::from(edge))
    }

    /// Of cells that are each cut into `parts`. An empty stretch is one long cell between two short ones.
    pub fn edges(&self, parts: usize) -> Vec<f64> {
        let parts = parts as i64;
        let around = |column: &Column| parts * i64::from(column.number) - 1..=parts * i64::from(column.number + 1) + 1;
        let mut edges: Vec<i64> = Vec::new();
        for edge in self.columns.iter().flat_map(around) {
            edges.extend(edges.last().is_none_or(|&last| last < edge).then_some(edge));
        }
        edges.into_iter().map(|edge| self.start + self.side * edge as f64 / parts as f64).collect()
    }

    /// With the matrix that adds up the masses.
    fn coarsened(&self) -> (Self, Banded<f32>) {
        let mut coarse = Self { side: 2.0 * self.side, columns: Vec::new(), ..*self };
        self.columns.iter().for_each(|column| coarse.add(Column { number: column.number / 2, ..*column }));
        let mut next = 0;
        let rows = self.columns.chunk_by(|a, b| a.number / 2 == b.number / 2).map(|pair| {
            next += pair.len();
            (next - pair.len(), std::iter::repeat_n(1.0, pair.len()))
        });
        (coarse, Banded::new(self.len(), rows))
    }
}

/// The cells that have mass.
#[derive(Clone, Debug)]
pub struct Grid<const D: usize> {
    pub axes: [Axis; D],
    pub support: Support<D>,
    /// On the support. They sum to 1.
    pub masses: Vec<f32>,
    pub log_masses: Vec<f32>,
}

/// A problem on one pair of grids.
pub struct Level<const D: usize> {
    pub source: Arc<Grid<D>>,
    pub target: Arc<Grid<D>>,
    pub epsilon: f64,
}

impl<const D: usize> Level<D> {
    /// The source's for side 0, and the target's for side 1.
    pub fn grid(&self, side: usize) -> &Grid<D> {
        [&self.source, &self.target][side]
    }
}

fn centres<const D: usize>(axes: &[Axis; D]) -> Lattice<D> {
    Lattice::new(axes.each_ref().map(|axis| axis.columns.iter().map(|column| column.centre).collect()))
}

/// The share of the mass in each cell.
pub fn masses_of_density<const D: usize>(density: &Density<D>, axes: &[Axis; D]) -> Vec<f32> {
    let ends = |axis: usize| axes[axis].columns.iter().map(move |column| axes[axis].ends(column));
    let masses = density.reduce(|axis, edges| Banded::shares(edges, ends(axis)));
    let scale = 1.0 / sum_by(&masses, |mass| mass);
    masses.iter().map(|mass| (mass * scale) as f32).collect()
}

pub fn masses_of_target<const D: usize>(target: &Target<D>, axes: &[Axis; D]) -> Vec<f32> {
    if let Some(density) = target.density() {
        return masses_of_density(density, axes);
    }
    let (lattice, sides) = (centres(axes), axes.each_ref().map(|axis| axis.side).into());
    let mut masses = vec![0.0; lattice.len()];
    parallel::for_each_line(&mut masses, axes[0].len(), |line, masses| {
        let mut centre = lattice.point(line * masses.len());
        for (mass, &x) in masses.iter_mut().zip(lattice.axis(0)) {
            centre[0] = x;
            *mass = target.cover(&centre, &sides) as f32;
        }
    });
    masses
}

impl<const D: usize> Grid<D> {
    /// `masses` are those of all its cells, and sum to about 1.
    pub fn new(axes: [Axis; D], masses: &[f32]) -> Self {
        let least = TUNING.faintest_cell / masses.len() as f32;
        let support = Support::new(centres(&axes), |cell| masses[cell] > least);
        let mut own = support.pick(masses);
        let total: f64 = own.chunks(1024).map(|part| f64::from(sum_by(part, |mass| mass))).sum();
        let (scale, mut log_masses) = (total.recip() as f32, vec![0.0; own.len()]);
        own.iter_mut().for_each(|mass| *mass *= scale);
        log_masses.iter_mut().zip(&own).for_each(|(log_mass, &mass)| *log_mass = ln(mass));
        Self { axes, support, log_masses, masses: own }
    }

    /// The grid with these masses, and then ever coarser ones: `count` in all.
    pub fn hierarchy(mut axes: [Axis; D], mut masses: Vec<f32>, count: usize) -> Vec<Self> {
        let mut grids = Vec::new();
        for _ in 0..count {
            let coarse = axes.each_ref().map(Axis::coarsened);
            grids.push(Self::new(axes, &masses));
            masses = apply_along_axes(coarse.each_ref().map(|(_, sums)| sums), &masses);
            axes = coarse.map(|(axis, _)| axis);
        }
        grids
    }

    /// Visits the pairs of cells that touch along an axis, with the first one's place among that axis's cells.
    pub fn for_each_neighbours(&self, axis: usize, mut visit: impl FnMut([u32; 2], u32)) {
        let columns = &self.axes[axis].columns;
        let stride: usize = self.axes[..axis].iter().map(Axis::len).product();
        for sheet in self.support.numbers.chunks(stride * columns.len()) {
            for (index, pair) in columns.windows(2).enumerate().filter(|(_, pair)| pair[0].number + 1 == pair[1].number)
            {
                let ends = sheet[index * stride..][..stride].iter().zip(&sheet[(index + 1) * stride..]);
                ends.filter(|&(&from, &to)| from != ABSENT && to != ABSENT)
                    .for_each(|(&from, &to)| visit([from, to], pair[0].number));
            }
        }
    }

    /// Visits the pairs of cells that follow each other along an axis, with or without a gap between them.
    pub fn for_each_next(&self, axis: usize, mut visit: impl FnMut([u32; 2])) {
        let stride: usize = self.axes[..axis].iter().map(Axis::len).product();
        let mut lasts = vec![ABSENT; stride];
        for sheet in self.support.numbers.chunks(stride * self.axes[axis].len()) {
            lasts.fill(ABSENT);
            for layer in sheet.chunks(stride) {
                for (last, &cell) in lasts.iter_mut().zip(layer).filter(|(_, cell)| **cell != ABSENT) {
                    if *last != ABSENT {
                        visit([*last, cell]);
                    }
                    *last = cell;
                }
            }
        }
    }

    /// Of a value for each cell, weighted by the masses.
    pub fn mean(&self, values: impl Iterator<Item = f64>) -> f64 {
        let masses = self.masses.iter().map(|&mass| f64::from(mass));
        let (sum, total) =
            masses.zip(values).fold((0.0, 0.0), |(sum, total), (mass, value)| (sum + mass * value, total + mass));
        sum / total
    }

    /// log mass − potential
    pub fn exponents(&self, potential: &[f64]) -> Vec<f64> {
        self.log_masses.iter().zip(potential).map(|(&log_mass, potential)| f64::from(log_mass) - potential).collect()
    }
}
