use proptest::prelude::*;

use super::*;
use crate::mesh::Mesh;
use crate::numerics::vector::dot;
use crate::spline::{Degree, Potential, Smoothness, SplineSpace};
use crate::{Matrix, Point};

fn simplex<const D: usize>(wobble: &[f64]) -> Simplex<D> {
    Simplex::new(|corner| Point::from_fn(|axis, _| f64::from(corner == axis + 1) + 0.2 * wobble[3 * corner + axis]))
        .unwrap()
}

fn check_identities<const D: usize>(degree: usize, wobble: &[f64], point: &[f64]) {
    let (basis, simplex, point) =
        (Basis::<D>::new(degree), simplex::<D>(wobble), Point::from_fn(|axis, _| point[axis]));
    let at = simplex.barycentric(&point);
    let jet = |coefficients: &[f64]| basis.jet(&simplex, coefficients, &at, basis.reduced.values(&at));
    let values: Vec<f64> = basis.polynomials.values(&at).collect();
    let size: f64 = values.iter().map(|value| value.abs()).sum();
    let tolerance = 1e-11 * size;
    assert_eq!(values.len(), (1..=D).fold(1, |count, k| count * (degree + k) / k));
    assert!((values.iter().sum::<f64>() - 1.0).abs() < tolerance, "partition of unity");

    let domain_x = |index: &MultiIndex| simplex.point(&index.map(|share| share as f64 / degree as f64))[0];
    let linear = jet(&basis.polynomials.indices.iter().map(domain_x).collect::<Vec<_>>());
    assert!((linear.value - point[0]).abs() < tolerance, "linear precision");
    assert!(
        (linear.gradient - Point::<D>::from_fn(|axis, _| f64::from(axis == 0))).norm() < tolerance
            && linear.hessian.norm() < 10.0 * tolerance
    );

    let coefficients: Vec<f64> = (0..basis.len()).map(|index| (index as f64).sin()).collect();
    let weights = Jet { value: 0.3, gradient: point, hessian: point * point.transpose() + Matrix::identity() };
    let (own, mut row) = (jet(&coefficients), vec![0.0; basis.len()]);
    basis.add_row(&simplex, &weights, &at, &basis.reduced.values(&at).collect::<Vec<_>>(), &mut row);
    let paired = weights.value * own.value + weights.gradient.dot(&own.gradient) + weights.hessian.dot(&own.hessian);
    assert!((dot(&values, &coefficients) - own.value).abs() < tolerance);
    assert!((dot(&row, &coefficients) - paired).abs() < 100.0 * tolerance, "rows are the transpose of jets");
}

proptest! {
    #![proptest_config(crate::testing::seeded(16))]

    #[test]
    fn the_basis_identities_hold_at_every_degree(
        wobble in prop::array::uniform12(-0.5..0.5),
        point in prop::array::uniform3(0.1..0.3),
    ) {
        for degree in 2..=10 {
            check_identities::<2>(degree, &wobble, &point);
            check_identities::<3>(degree, &wobble, &point);
        }
    }
}

#[test]
fn derivatives_of_an_interpolated_polynomial_are_exact() {
    let space = SplineSpace::new(Mesh::unit_cube(2), Degree(4), Smoothness::C1).unwrap();
    let jet = space.interpolate(|p| p.x.powi(3) * p.y + p.y * p.z * p.z).jet(&Point::from([0.3, 0.7, 0.6]));
    assert!((jet.gradient - Point::from([0.189, 0.387, 0.84])).norm() < 1e-12);
    assert!((jet.hessian - Matrix::<3>::new(1.26, 0.27, 0.0, 0.27, 0.0, 1.2, 0.0, 1.2, 1.4)).norm() < 1e-11);
}

#[test]
fn smoothness_conditions_vanish_exactly_for_splines_that_are_that_smooth() {
    let violation = |smoothness, power: i32| {
        let space = SplineSpace::new(Mesh::unit_cube(2), Degree(4), smoothness).unwrap();
        // The kink lies on faces of the mesh, and has power − 1 continuous derivatives.
        let coefficients = space.interpolate(|p| (p.x - 0.5).max(0.0).powi(power) * p.y + p.z.powi(4)).coefficients();
        let sums = space
            .smoothness_conditions()
            .into_iter()
            .map(|row| row.terms.iter().map(|&(at, weight)| weight * coefficients[at]).sum::<f64>());
        sums.fold(0.0, |most, sum| sum.abs().max(most))
    };
    assert!(violation(Smoothness::C1, 1) > 1e-3 && violation(Smoothness::C1, 2) < 1e-13);
    assert!(violation(Smoothness::C2, 2) > 1e-3 && violation(Smoothness::C2, 3) < 1e-13);
}
