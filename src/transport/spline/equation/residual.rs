//! The weak form of det D²u = f / g(∇u): under each B-spline, the target's mass that the map
//! covers against the source's mass. docs/mathematics.md derives it. This form is
//! laid out for vector instructions; `plain.rs` has the same as it is written on paper.

use multiversion::multiversion;

use super::Equation;
use super::side::Side;
use crate::Point;
use crate::numerics::geometry::symmetric::{cofactor, with_positive_eigenvalues};
use crate::numerics::pack::{LANES, Pack};
use crate::numerics::parallel::{for_each_chunk, join};
use crate::numerics::tensor::{Banded, for_each_term};
use crate::spline::grid_spline::ENTRIES;
use crate::transport::spline::grid::{GUARD, Grid, Section, Symmetric};
use crate::transport::spline::linear::Field;
use crate::transport::spline::tuning::TUNING;

/// The residual of the last potential that was evaluated, and the space to compute it in.
pub struct Residual<const D: usize> {
    /// Covered mass less source mass, in units in which all covered mass is `total`.
    pub values: Vec<f32>,
    total: f64,
    /// For each line of Gauss points, the covered mass under each B-spline along x.
    by_line: Vec<f32>,
    covered: Vec<f64>,
    /// Along each axis, from values at the Gauss points to their sums under the B-splines.
    gather: [Banded; D],
}

impl<const D: usize> Residual<D> {
    pub fn new(grid: &Grid<D>) -> Self {
        let gather = std::array::from_fn(|axis| {
            let values = grid.gauss.places[axis].iter().map(|(cell, basis)| (*cell, basis[0]));
            Banded::new(grid.knots[axis].nodes(), values).transposed()
        });
        Self {
            values: grid.zeros(),
            total: 1.0,
            by_line: vec![0.0; grid.gauss.lines() * grid.stride],
            covered: grid.zeros(),
            gather,
        }
    }

    pub fn total(&self) -> f64 {
        self.total
    }

    /// Evaluates the residual and fills `field` with the coefficients of its derivative. Returns
    /// Σ|Rᵢ| for a total mass of 1, or infinity for a map that covers no mass.
    pub fn evaluate(&mut self, grid: &Grid<D>, equation: &Equation<D>, potential: &[f64], field: &mut Field<D>) -> f64 {
        let per_task = grid.gauss.lines_per_task();
        let mut tasks: Vec<_> = self
            .by_line
            .chunks_mut(per_task * grid.stride)
            .zip(field.packs.chunks_mut(per_task * field.line_length))
            .collect();
        let cover = |task, outputs: &mut [(&mut [f32], &mut [Pack<f32>])]| {
            let (sums, field) = &mut outputs[0];
            cover_lines(grid, equation, potential, task * per_task, sums, field);
        };
        let ((), sides) =
            join(|| for_each_chunk(&mut tasks, 1, cover), || Side::all(grid, equation, potential, &self.gather));

        sides.iter().for_each(|side| side.stiffen(grid, field));

        let slow: Vec<_> = self.gather[1..].iter().collect();
        self.total = grid.sum_lines(&mut self.covered, |line, covered| {
            covered.fill(0.0);
            for_each_term(&slow, line, |source, factor| {
                let terms = covered.iter_mut().zip(grid.of(&self.by_line, source));
                terms.for_each(|(covered, &term)| *covered += factor * f64::from(term));
            });
            sides.iter().for_each(|side| side.add_masses(grid, line, covered));
            crate::numerics::vector::sum_by(covered, |mass| mass)
        });
        self.compare(grid, equation)
    }

    /// Like [`Self::evaluate`] for the last potential and target, and another source.
    pub fn compare(&mut self, grid: &Grid<D>, equation: &Equation<D>) -> f64 {
        let misplaced = grid.sum_lines(&mut self.values, |line, values| {
            for ((value, covered), load) in
                values.iter_mut().zip(grid.of(&self.covered, line)).zip(grid.of(&equation.load, line))
            {
                *value = (covered - self.total * load) as f32;
            }
            f64::from(crate::numerics::vector::sum_by(values, f32::abs))
        });
        if self.total > 0.0 && misplaced.is_finite() { misplaced / self.total } else { f64::INFINITY }
    }
}

/// ∫ φ g det H along lines of Gauss points, and g cof H at each point.
#[multiversion(targets("x86_64+avx2"))]
fn cover_lines<const D: usize>(
    grid: &Grid<D>,
    equation: &Equation<D>,
    potential: &[f64],
    first_line: usize,
    sums: &mut [f32],
    field: &mut [Pack<f32>],
) {
    let entries = Symmetric::<D>::LEN;
    let mut section = Section::new(grid);
    let scales = [equation.scales.map(|scale| scale as f32), equation.scales.map(|scale| scale.recip() as f32)];
    // What each cell gives to its first, second and third B-spline, shifted to that one's place.
    let mut shares = [0; 3].map(|_| vec![0.0; grid.stride + LANES]);
    let lines = sums.chunks_mut(grid.stride).zip(field.chunks_mut(grid.gauss.along_x.len() * 2 * entries));
    for (line, (sums, field)) in (first_line..).zip(lines) {
        section.move_to(grid, &grid.gauss, line, potential);
        let indices = grid.gauss.line(line);
        let line_weight = (1..D).map(|axis| grid.gauss.weights[axis][indices[axis]]).product::<f64>() as f32;

        for (pack, (points, field)) in grid.gauss.along_x.iter().zip(field.chunks_exact_mut(2 * entries)).enumerate() {
            let mut weights = [points[0].weight * line_weight, points[1].weight * line_weight];
            if let Some(density) = &equation.target_density {
                for (weight, image) in weights.iter_mut().zip(section.gradients(&grid.gauss, pack)) {
                    let at = |lane: usize| density.at(&Point::from_fn(|axis, _| image[axis].0[lane].into())) as f32;
                    *weight = *weight * Pack::from_fn(at);
                }
            }
            let (hessians, mut masses) = (section.hessians(&grid.gauss, pack), [Pack::default(); 3]);
            for (point, field) in field.chunks_exact_mut(entries).enumerate().take(2) {
                let (hessian, weight) = (&hessians[point], weights[point]);
                let cofactor = hessian.cofactor();
                let determinant = hessian.determinant(&cofactor);
                for (mass, &value) in masses.iter_mut().zip(&points[point].values) {
                    *mass += determinant * weight * value;
                }
                field.iter_mut().zip(&cofactor.0).for_each(|(stored, &entry)| *stored = entry * weight);
                let margin = margin_of(hessian, &cofactor, determinant, &scales);
                if margin.has_negative() {
                    mend(field, *hessian, margin, weight, &equation.scales);
                }
            }
            for (offset, mass) in masses.iter().enumerate() {
                mass.store(&mut shares[offset], GUARD + pack * LANES + offset);
            }
        }
        for (((sum, first), second), third) in sums.iter_mut().zip(&shares[0]).zip(&shares[1]).zip(&shares[2]) {
            *sum = first + second + third;
        }
    }
}

/// Negative where the Hessian is indefinite or nearly singular. `scales` are the equation's, and their inverses.
#[inline(always)]
fn margin_of<const D: usize>(
    hessian: &Symmetric<D>,
    cofactor: &Symmetric<D>,
    determinant: Pack<f32>,
    scales: &[[f32; D]; 2],
) -> Pack<f32> {
    // det / tr cof is close to the smallest eigenvalue when that is small. The scales multiply to 1.
    let trace = hessian.trace(&scales[0]);
    let minors = if D == 2 { trace } else { cofactor.trace(&scales[1]) };
    (determinant - trace * minors * (TUNING.linear.eigenvalue_floor / D as f64) as f32).least(trace).least(minors)
}

/// Makes a point's part of the field definite, in the few lanes whose margin is negative.
#[cold]
fn mend<const D: usize>(
    field: &mut [Pack<f32>],
    hessian: Symmetric<D>,
    margin: Pack<f32>,
    weight: Pack<f32>,
    scales: &[f64; D],
) {
    let stretch = Point::from(scales.map(f64::sqrt));
    let stretch = stretch * stretch.transpose();
    for lane in (0..LANES).filter(|&lane| margin.0[lane] < 0.0) {
        let mended =
            with_positive_eigenvalues(&hessian.lane(lane).component_mul(&stretch), TUNING.linear.eigenvalue_floor);
        let mended = cofactor(&mended.component_div(&stretch));
        field.iter_mut().zip(ENTRIES).for_each(|(pack, pair)| pack.0[lane] = mended[pair] as f32 * weight.0[lane]);
    }
}
