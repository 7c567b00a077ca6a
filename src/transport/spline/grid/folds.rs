//! Finding where a grid spline is not convex.

use multiversion::multiversion;

use super::Grid;
use super::derivatives::{Section, Symmetric};
use super::points::Points;
use crate::Point;
use crate::numerics::geometry::symmetric::is_positive_definite;
use crate::numerics::geometry::unflatten;
use crate::numerics::pack::{LANES, Pack};
use crate::numerics::parallel;
use crate::spline::grid_spline::entry;
use crate::spline::{GridSpline, Potential};

pub struct Folds<const D: usize> {
    /// The share of the box where the spline is not convex.
    pub share: f64,
    pub places: Vec<FoldedCell<D>>,
}

pub struct FoldedCell<const D: usize> {
    pub middle: Point<D>,
    pub image: Point<D>,
}

impl<const D: usize> Folds<D> {
    /// A suspect cell is sampled at this many points along each axis.
    const SAMPLES: usize = [8, 4][D - 2];

    /// `spline` and `coefficients` are the same function.
    pub fn find(grid: &Grid<D>, coefficients: &[f64], spline: &GridSpline<D>) -> Self {
        // The Hessian strays most at a cell's corners, so a quick look there finds the suspects.
        let corners = Points::new(&grid.knots, [0.0, 1.0]);
        let (lines, per_task) = (corners.lines(), corners.lines_per_task());
        let of_task = |task| suspects(grid, &corners, coefficients, task * per_task..lines.min((task + 1) * per_task));
        let mut suspects = parallel::map(lines.div_ceil(per_task), 1, of_task).concat();
        suspects.sort_unstable();
        suspects.dedup();
        // At the box's corners and edges the exact map is singular, which no blur changes.
        suspects.retain(|cell| {
            (0..D).filter(|&axis| cell[axis] == 0 || cell[axis] + 1 == grid.knots[axis].cells()).count() < 2
        });

        let inspect = |cell: &[usize; D]| {
            let edge = |axis: usize, offset: usize| grid.knots[axis].edges()[cell[axis] + offset];
            let (start, sides) =
                (Point::from_fn(|axis, _| edge(axis, 0)), Point::<D>::from_fn(|axis, _| edge(axis, 1) - edge(axis, 0)));
            let sample = |index| {
                start
                    + sides.component_mul(
                        &unflatten(index, [Self::SAMPLES; D]).map(|i| (i as f64 + 0.5) / Self::SAMPLES as f64).into(),
                    )
            };
            let count = Self::SAMPLES.pow(D as u32);
            let folded = (0..count).filter(|&index| !is_positive_definite(&spline.hessian(&sample(index)))).count();
            let middle = start + sides / 2.0;
            (sides.product() * folded as f64 / count as f64, FoldedCell { middle, image: spline.gradient(&middle) })
        };
        let (volumes, places): (Vec<f64>, _) =
            parallel::map(suspects.len(), 64, |index| inspect(&suspects[index])).into_iter().unzip();
        let whole: f64 = grid.knots.iter().map(|knots| knots.edges()[knots.cells()] - knots.edges()[0]).product();
        Self { share: volumes.iter().sum::<f64>() / whole, places }
    }
}

/// The cells that have a point on these lines where the Hessian is not positive definite.
#[multiversion(targets("x86_64+avx2"))]
fn suspects<const D: usize>(
    grid: &Grid<D>,
    points: &Points<D>,
    coefficients: &[f64],
    lines: std::ops::Range<usize>,
) -> Vec<[usize; D]> {
    let (mut section, mut cells) = (Section::new(grid), Vec::new());
    for line in lines {
        section.move_to(grid, points, line, coefficients);
        for pack in 0..points.along_x.len() {
            let [first, second] = section.hessians(points, pack);
            let least = least_minor(&first).least(least_minor(&second));
            if least.has_negative() {
                let cell = |lane| {
                    std::array::from_fn(
                        |axis| if axis == 0 { pack * LANES + lane } else { points.line(line)[axis] / 2 },
                    )
                };
                cells.extend((0..LANES).filter(|&lane| least.0[lane] < 0.0).map(cell));
            }
        }
    }
    cells
}

/// Of the leading ones.
#[inline(always)]
fn least_minor<const D: usize>(hessian: &Symmetric<D>) -> Pack<f32> {
    let cofactor = hessian.cofactor();
    hessian.0[0].least(cofactor.0[entry(D - 1, D - 1)]).least(hessian.determinant(&cofactor))
}
