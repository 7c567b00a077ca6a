//! The boundary's part of the residual, which makes the box's sides land on the target's boundary.

use super::Equation;
use crate::numerics::geometry::symmetric::cofactor;
use crate::numerics::geometry::{flatten, unflatten};
use crate::numerics::parallel;
use crate::numerics::tensor::{Banded, add_line, apply_along_axes};
use crate::spline::Potential;
use crate::transport::spline::grid::{GUARD, Grid};
use crate::transport::spline::linear::Field;
use crate::transport::spline::tuning::TUNING;
use crate::{Lattice, Matrix};

/// What one side of the box adds to the covered mass and to the Newton matrix.
pub struct Side<const D: usize> {
    normal: usize,
    is_upper: bool,
    /// For each node on the side, the mass of the gap and the tether's pull.
    gaps: Vec<f64>,
    pulls: Vec<f64>,
    /// How the pull is shared among the three outermost layers of nodes. The shares sum to zero.
    pull_shares: [f64; 3],
    /// For the nearest layer of Gauss points.
    stiffness: Vec<Matrix<D>>,
}

impl<const D: usize> Side<D> {
    /// `gather` takes values at the Gauss points of an axis to their sums under the B-splines.
    pub fn all(grid: &Grid<D>, equation: &Equation<D>, potential: &[f64], gather: &[Banded; D]) -> Vec<Self> {
        parallel::map(2 * D, 1, |side| Self::new(side / 2, side % 2 == 1, grid, equation, potential, gather))
    }

    fn new(
        normal: usize,
        is_upper: bool,
        grid: &Grid<D>,
        equation: &Equation<D>,
        potential: &[f64],
        gather: &[Banded; D],
    ) -> Self {
        let (gauss, target, edges) = (&grid.gauss, equation.target, grid.knots[normal].edges());
        let [end, next] = if is_upper { [1, 2].map(|back| edges[edges.len() - back]) } else { [edges[0], edges[1]] };
        let (outward, width) = ((end - next).signum(), (end - next).abs());
        let points =
            Lattice::new(std::array::from_fn(
                |axis| if axis == normal { vec![end] } else { gauss.positions[axis].clone() },
            ));
        let across = || (0..D).filter(|&axis| axis != normal);
        let usual_stretch: f64 = across().map(|axis| target.reach()[axis] / -grid.knots[axis].edges()[0]).product();
        let tether =
            usual_stretch * equation.target_density.as_ref().map_or(TUNING.tether.stiffness, |density| density.peak);

        let (mut gaps, mut pulls, mut stiffness) = (Vec::new(), Vec::new(), Vec::new());
        for (index, jet) in grid.spline_at_side(potential, normal, is_upper).jets(&points).iter().enumerate() {
            let indices = unflatten(index, points.shape());
            let density = equation.target_density.as_ref().map_or(1.0, |density| density.at(&jet.gradient));
            let weight = across().map(|axis| gauss.weights[axis][indices[axis]]).product::<f64>();
            let ((gauge, slope), cofactors) = (target.gauge(&jet.gradient), cofactor(&jet.hessian));
            let shortfall = (1.0 - gauge) / slope[normal].abs().max(TUNING.tether.least_facing * slope.norm());

            // The target's mass between the side's image and its own boundary, along rays.
            let cone = outward * (jet.gradient - target.centre()).dot(&cofactors.column(normal)) / D as f64;
            gaps.push(weight * density * cone * (gauge.powi(-(D as i32)) - 1.0));
            pulls.push(weight * tether * shortfall);

            // The gap resists bending like a layer of that thickness.
            let mut thickened = jet.hessian;
            thickened[(normal, normal)] += shortfall.abs();
            let mut layer = cofactor(&thickened) - cofactors;
            layer *= density.copysign(layer.trace());
            layer[(normal, normal)] = TUNING.tether.damping * tether * width / 2.0;
            stiffness.push(layer * weight);
        }
        let keep = Banded::new(1, [(0, [1.0])]);
        let gather: [_; D] = std::array::from_fn(|axis| if axis == normal { &keep } else { &gather[axis] });
        let [gaps, pulls] = [gaps, pulls].map(|values| apply_along_axes(gather, &values));
        let places = &gauss.places[normal];
        let slopes = places[if is_upper { places.len() - 1 } else { 0 }].1[1];
        let pull_shares =
            [0, 1, 2].map(|depth| slopes[if is_upper { 2 - depth } else { depth }] * outward * width / 2.0);
        Self { normal, is_upper, gaps, pulls, pull_shares, stiffness }
    }

    /// The index of a layer along the normal, counted from this side.
    fn layer(&self, depth: usize, layers: usize) -> usize {
        if self.is_upper { layers - 1 - depth } else { depth }
    }

    /// Adds this side's part to one line of a vector.
    pub fn add_masses(&self, grid: &Grid<D>, line: usize, covered: &mut [f64]) {
        let (covered, indices) = (&mut covered[GUARD..][..grid.knots[0].nodes()], grid.line(line));
        let pulls = self.pull_shares.iter().enumerate().map(|(depth, &share)| (depth, share, &self.pulls));
        for (depth, share, masses) in pulls.chain([(0, 1.0, &self.gaps)]) {
            let layer = self.layer(depth, grid.knots[self.normal].nodes());
            if self.normal == 0 {
                covered[layer] += share * masses[line];
            } else if indices[self.normal] == layer {
                add_line(masses, if D == 3 { indices[D - self.normal] } else { 0 }, share, covered);
            }
        }
    }

    pub fn stiffen(&self, grid: &Grid<D>, field: &mut Field<D>) {
        let mut shape = grid.gauss.positions.each_ref().map(Vec::len);
        let layer = self.layer(0, std::mem::replace(&mut shape[self.normal], 1));
        for (index, matrix) in self.stiffness.iter().enumerate() {
            let mut point = unflatten(index, shape);
            point[self.normal] = layer;
            let along_x = std::mem::take(&mut point[0]);
            field.add(flatten(point, grid.gauss.line_shape()), along_x, matrix);
        }
    }
}
