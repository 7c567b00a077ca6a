//! What is written on [`Map`], tried on maps that have no potential.

use nalgebra::{Matrix2, Matrix3};

use super::*;
use crate::transport::{Density, Target};

struct Linear<const D: usize>(Matrix<D>);

impl<const D: usize> Map<D> for Linear<D> {
    fn at(&self, point: &Point<D>) -> Sample<D> {
        Sample::without_potential(self.0 * point, self.0)
    }
}

fn quality(matrix: Matrix<2>) -> Quality {
    Quality::of(&Linear(matrix), &Density::uniform(Point::repeat(1.0)).unwrap(), &Target::cube(), None)
}

#[test]
fn a_quarter_turn_fills_the_square_without_folds_and_costs_its_mean_squared_radius() {
    let turned = quality(Matrix2::new(0.0, -1.0, 1.0, 0.0));
    assert!((turned.cost - 2.0 / 3.0).abs() < 1e-4, "{turned:?}");
    assert!(turned.mass_error < 1e-2 && turned.boundary_error < 1e-12 && turned.folded == 0.0, "{turned:?}");
}

#[test]
fn a_mirror_is_folded_everywhere_and_a_shrunken_map_leaves_a_gap() {
    assert_eq!(quality(Matrix2::new(-1.0, 0.0, 0.0, 1.0)).folded, 1.0);
    let halved = quality(Matrix2::identity() / 2.0);
    // It reaches 17 nodes a side, which stand for 17 of the 32 cells.
    let missed = 1.0 - (17.0_f64 / 32.0).powi(2);
    assert!((halved.boundary_error - 0.5).abs() < 1e-12 && (halved.mass_error - missed).abs() < 1e-3, "{halved:?}");
}

#[test]
fn a_half_turn_is_folded_only_as_the_gradient_of_a_concave_potential() {
    let (gradient, hessian) = (Point::<2>::zeros(), -Matrix::identity());
    assert!(Sample::from(Jet { value: 0.0, gradient, hessian }).is_folded());
    assert!(!Sample::without_potential(gradient, hessian).is_folded());
}

#[test]
fn a_map_that_is_not_monotone_is_inverted() {
    let (map, half_sides) =
        (Linear(Matrix3::new(-0.2, 1.0, 0.0, 0.0, -0.3, 2.0, 0.7, 0.1, 0.0)), Point::from([1.0, 0.4, 1.0]));
    let inverse = Inverse::new(&map, half_sides);
    for point in Lattice::corners(&half_sides, [3; 3]).points() {
        assert!((inverse.preimage(&map, &map.at(&point).image) - point).norm() < 1e-9, "{point:?}");
    }
}

/// Even along x and z, and along y unless it is tilted.
struct Bowl(f64);

impl Potential<3> for Bowl {
    fn jet(&self, point: &Point<3>) -> Jet<3> {
        let ([x, y, z], tilt) = ((*point).into(), self.0);
        Jet {
            value: x * x * y * y + (x * x + tilt * y) * z * z,
            gradient: [2.0 * x * (y * y + z * z), 2.0 * x * x * y + tilt * z * z, 2.0 * (x * x + tilt * y) * z].into(),
            hessian: 2.0
                * Matrix3::from([
                    [y * y + z * z, 2.0 * x * y, 2.0 * x * z],
                    [2.0 * x * y, x * x, tilt * z],
                    [2.0 * x * z, tilt * z, x * x + tilt * y],
                ]),
        }
    }
}

#[test]
fn a_symmetric_map_is_the_same_when_only_a_part_of_it_is_evaluated() {
    let half_sides = Point::from([1.0, 0.6, 0.8]);
    let lopsided = Lattice::new([vec![-0.9, 0.1, 0.4], vec![-0.5, 0.5], vec![0.3]]);
    for (bowl, mirrors) in [(Bowl(0.0), [true; 3]), (Bowl(0.7), [true, false, true])] {
        let (plain, mirrored) = (Gradient(&bowl), Mirrored { map: Gradient(&bowl), mirrors });
        for lattice in [&Lattice::graded(&half_sides, [4, 5, 2], 0.7), &lopsided] {
            let both = mirrored.on(lattice).into_iter().zip(mirrored.images(lattice));
            assert_eq!(both.len(), lattice.len());
            for (index, (own, (image, value))) in both.enumerate() {
                let expected = plain.at(&lattice.point(index));
                assert!((own.image - expected.image).norm() + (own.derivative - expected.derivative).norm() < 1e-12);
                assert!((image - expected.image).norm() + (value - expected.potential).abs() < 1e-12);
            }
        }
    }
}
