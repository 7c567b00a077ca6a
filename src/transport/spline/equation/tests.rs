//! The fast residual and Newton matrix against the plain ones, and the plain matrix against differences.

use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;

use super::plain::Plain;
use super::{Densities, Equation, Means, Residual};
use crate::numerics::geometry::unflatten;
use crate::spline::GridSpline;
use crate::spline::knots::{GAUSS, Knots};
use crate::transport::spline::linear::Level;
use crate::transport::spline::tuning::TUNING;
use crate::transport::{Density, Target};
use crate::{Lattice, Point};

const SOLVERS_RULE: [(f64, f64); 2] = [(GAUSS[0], 0.5), (GAUSS[1], 0.5)];
/// Gauss's five points, which are exact to degree 9.
const FINE_RULE: [(f64, f64); 5] = [
    (0.046_910_077_030_668, 0.118_463_442_528_094_5),
    (0.230_765_344_947_158_5, 0.239_314_335_249_683_2),
    (0.5, 0.284_444_444_444_444_4),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_2),
    (0.953_089_922_969_332, 0.118_463_442_528_094_5),
];

fn half_sides<const D: usize>() -> Point<D> {
    Point::from_fn(|axis, _| [1.0, 0.7, 0.9][axis])
}

fn knots<const D: usize>(cells: [usize; D], grading: f64) -> [Knots; D] {
    let corners = Lattice::graded(&half_sides(), cells, grading);
    std::array::from_fn(|axis| Knots::new(corners.axis(axis).to_vec()))
}

fn nodes<const D: usize>(knots: &[Knots; D]) -> impl Iterator<Item = [usize; D]> + use<D> {
    let shape = knots.each_ref().map(Knots::nodes);
    (0..shape.iter().product()).map(move |index| unflatten(index, shape))
}

/// The potential that stretches the box onto [−reach, reach]ᵈ, plus `bump` at each node.
fn potential<const D: usize>(knots: &[Knots; D], reach: f64, bump: impl Fn(usize, [usize; D]) -> f64) -> GridSpline<D> {
    let coefficient = |(index, node): (usize, [usize; D])| {
        let square = |axis: usize| {
            let (x, y) = knots[axis].inner_knots(node[axis]);
            reach * x * y / (2.0 * half_sides::<D>()[axis])
        };
        (0..D).map(square).sum::<f64>() + bump(index, node)
    };
    GridSpline::new(knots.clone(), nodes(knots).enumerate().map(coefficient).collect())
}

/// R and K as the solver computes them.
fn fast<const D: usize>(
    level: &mut Level<D>,
    equation: &Equation<D>,
    u: &GridSpline<D>,
) -> (DVector<f64>, DMatrix<f64>) {
    let Level { grid, field, stencil, .. } = level;
    let mut residual = Residual::new(grid);
    residual.evaluate(grid, equation, &grid.vector(u), field);
    stencil.assemble(grid, field);

    let positions: Vec<_> = nodes(&grid.knots).map(|node| grid.position(node)).collect();
    let at_nodes =
        |vector: &[f32]| DVector::from_iterator(positions.len(), positions.iter().map(|&at| vector[at].into()));
    let column = |&position: &usize| {
        let [mut unit, mut product] = [0; 2].map(|_| grid.zeros());
        unit[position] = 1.0;
        grid.for_each_line(&mut product, |line, product| stencil.times(grid, &unit, line, product));
        at_nodes(&product)
    };
    (at_nodes(&residual.values), DMatrix::from_columns(&positions.iter().map(column).collect::<Vec<_>>()))
}

fn check_fast_against_plain<const D: usize>(cells: [usize; D], onto: usize, reach: f64, noise: &[f64]) {
    let tones = |sides| Density::new(sides, [2; D], noise[..1 << D].iter().map(|tone| 2.0 + tone).collect()).unwrap();
    let triangle = [[-1.5, -1.4], [2.0, -1.0], [-0.5, 2.5]].map(Point::from);
    let polygon: Box<dyn std::any::Any> = Box::new(Target::polygon(&triangle).unwrap());
    let off_centre = polygon.downcast().map_or(Target::cube(), |polygon| *polygon);
    let target = [Target::ball(), off_centre, Target::weighted(tones(half_sides()))][onto].clone();
    let (own, even) = (knots(cells, 0.3), knots(cells, 0.0));

    // The source is constant on each of the solver's cells, where the solver's rule integrates it exactly.
    let f = |x: &Point<D>| 2.0 + noise[usize::from(x[0] > 0.0)];
    let halves = std::array::from_fn(|axis| if axis == 0 { 2 } else { 1 });
    let source = Density::new(half_sides(), halves, [-1.0, 1.0].map(|x| f(&Point::repeat(x))).to_vec()).unwrap();
    let densities =
        Densities { source: Means::new(&source, &own), target: target.density().map(|g| Means::new(g, &even)) };
    let mut level = Level::new(own.clone(), None);
    let equation = Equation::new(&level.grid, &densities, &target);
    let g = equation.target_density.as_ref();
    let plain = Plain {
        knots: &own,
        target: &target,
        g: &|p| g.map_or(1.0, |g| g.at(p)),
        rule: &SOLVERS_RULE,
        tether: g.map_or(TUNING.tether.stiffness, |g| g.peak),
    };

    let u = potential(&own, reach, |index, _| 0.04 / cells[0].pow(2) as f64 * noise[index % noise.len()]);
    let ((residual, matrix), expected) = (fast(&mut level, &equation, &u), plain.residual(&u, &f));
    assert!((residual - &expected).amax() < 1e-6 * expected.amax());
    let expected = plain.newton_matrix(&u);
    assert!((matrix - &expected).amax() < 1e-5 * expected.amax());
}

fn check_plain_against_differences<const D: usize>(cells: [usize; D], noise: &[f64]) {
    let knots = knots(cells, 0.3);
    let g = |p: &Point<D>| 2.0 + p[0] - 0.5 * p[D - 1];
    let plain = Plain { knots: &knots, target: &Target::cube(), g: &g, rule: &FINE_RULE, tether: 0.0 };
    // Equal bumps in the two outer layers keep each side on the cube's, along which it slides.
    let bump = |node: [usize; D]| {
        let inner = (0..D).map(|axis| node[axis].clamp(1, cells[axis]) * 7_usize.pow(axis as u32)).sum::<usize>();
        0.1 / cells[0].pow(2) as f64 * noise[inner % noise.len()]
    };
    let direction = DVector::from_fn(nodes(&knots).count(), |index, _| noise[(3 * index + 1) % noise.len()]);
    let moved = |length: f64| potential(&knots, 1.0, |index, node| bump(node) + length * direction[index]);

    let differences = (plain.covered(&moved(1e-7)) - plain.covered(&moved(-1e-7))) / 2e-7;
    let derivative = -plain.newton_matrix(&moved(0.0)) * &direction;
    assert!((&derivative - differences).amax() < 1e-6 * derivative.amax());
}

proptest! {
    #![proptest_config(crate::testing::seeded(12))]

    #[test]
    fn the_fast_residual_and_matrix_are_the_plain_ones(
        // Up to three packs along x.
        (pairs, rows) in (1..10_usize, 2..5_usize),
        reach in 0.5..1.2,
        noise in prop::collection::vec(-1.0..1.0, 53),
    ) {
        for onto in 0..3 {
            check_fast_against_plain([2 * pairs, rows], onto, reach, &noise);
            check_fast_against_plain([2 * pairs.min(5), 2, rows.min(3)], onto, reach, &noise);
        }
    }

    #[test]
    fn the_newton_matrix_is_minus_the_derivative_of_the_covered_mass(noise in prop::collection::vec(-1.0..1.0, 53)) {
        check_plain_against_differences([5, 4], &noise);
        check_plain_against_differences([3, 2, 2], &noise);
    }
}

#[test]
fn the_newton_matrix_stays_positive_where_the_potential_is_not_convex() {
    let (knots, target) = (knots([9, 5], 0.0), Target::ball());
    let densities = Densities { source: Means::new(&Density::uniform(half_sides()).unwrap(), &knots), target: None };
    let mut level = Level::new(knots.clone(), None);
    let equation = Equation::new(&level.grid, &densities, &target);
    let peak = potential(&knots, 0.7, |_, node| if node == [5, 3] { 0.2 } else { 0.0 });
    // Its trace stays positive, so only the determinant gives it away.
    let saddle = potential(&knots, 0.7, |_, node| {
        let (low, high) = knots[1].inner_knots(node[1]);
        -0.6 * low * high
    });

    let plain =
        Plain { knots: &knots, target: &target, g: &|_| 1.0, rule: &SOLVERS_RULE, tether: TUNING.tether.stiffness };
    for u in [peak, saddle] {
        assert!(plain.newton_matrix(&u).symmetric_eigenvalues().min() < -1e-2, "the formula alone is indefinite here");
        assert!(fast(&mut level, &equation, &u).1.symmetric_eigenvalues().min() > -1e-5);
    }
}
