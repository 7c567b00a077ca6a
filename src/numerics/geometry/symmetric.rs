//! Closed forms for symmetric 2×2 and 3×3 matrices. nalgebra's need bounds on the dimension that
//! would spread to every generic function.

use super::Matrix;

pub fn cofactor<const D: usize>(m: &Matrix<D>) -> Matrix<D> {
    if D == 2 {
        return Matrix::from_fn(|i, j| if i == j { m[(1 - i, 1 - j)] } else { -m[(j, i)] });
    }
    let cyclic = |i: usize, j: usize| m[(i % 3, j % 3)];
    Matrix::from_fn(|i, j| cyclic(i + 1, j + 1) * cyclic(i + 2, j + 2) - cyclic(i + 1, j + 2) * cyclic(i + 2, j + 1))
}

/// Holds for any matrix, symmetric or not.
pub fn determinant<const D: usize>(m: &Matrix<D>) -> f64 {
    cofactor(m).column(0).dot(&m.column(0))
}

#[inline]
pub fn is_positive_definite<const D: usize>(m: &Matrix<D>) -> bool {
    m[(0, 0)] > 0.0 && m[(0, 0)] * m[(1, 1)] > m[(0, 1)] * m[(1, 0)] && (D == 2 || determinant(m) > 0.0)
}

/// Whether an eigenvalue is under −`slack`.
pub fn bends_down<const D: usize>(m: &Matrix<D>, slack: f64) -> bool {
    // The closed form loses half its digits at a double eigenvalue, and minors lose all at two zeros.
    (m + Matrix::identity() * slack.max(f64::MIN_POSITIVE)).cholesky().is_none()
}

/// Replaces each eigenvalue λ by max(|λ|, `floor` · the largest |λ|).
pub fn with_positive_eigenvalues<const D: usize>(m: &Matrix<D>, floor: f64) -> Matrix<D> {
    let padded = nalgebra::Matrix3::from_fn(|i, j| if i < D && j < D { m[(i, j)] } else { 0.0 });
    let Some(mut eigen) = padded.try_symmetric_eigen(1e-8, 50) else { return Matrix::identity() };
    let least = floor * eigen.eigenvalues.amax();
    eigen.eigenvalues.apply(|value| *value = value.abs().max(least));
    let mended = eigen.recompose();
    Matrix::from_fn(|i, j| mended[(i, j)])
}

pub fn smallest_eigenvalue<const D: usize>(m: &Matrix<D>) -> f64 {
    shift_to_determinant(m, 0.0)
}

/// The one `t` for which `m − tI` is positive semi-definite and has determinant `target ≥ 0`.
pub fn shift_to_determinant<const D: usize>(m: &Matrix<D>, target: f64) -> f64 {
    let mean = m.trace() / D as f64;
    let traceless = m - Matrix::identity() * mean;
    // With s = mean − t, the determinant is s² − spread in 2D and s³ − spread·s + det in 3D.
    let spread = traceless.norm_squared() / 2.0;
    if D == 2 {
        return mean - (spread + target).sqrt();
    }
    mean - largest_cubic_root(spread / 3.0, (target - determinant(&traceless)) / 2.0)
}

/// The largest root of s³ − 3ps − 2q, for p ≥ 0 and q ≥ −p^(3/2).
fn largest_cubic_root(p: f64, q: f64) -> f64 {
    let discriminant = q * q - p * p * p;
    if discriminant > 0.0 && q > 0.0 {
        let root = (q + discriminant.sqrt()).cbrt();
        root + p / root
    } else {
        2.0 * p.sqrt() * ((-discriminant).max(0.0).sqrt().atan2(q) / 3.0).cos()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn symmetric<const D: usize>(entries: &[f64]) -> Matrix<D> {
        Matrix::from_fn(|i, j| entries[3 * i.min(j) + i.max(j)])
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn the_shifted_matrix_is_definite_and_has_the_determinant_asked_for(
            entries in prop::array::uniform9(-5.0..5.0),
            target in 1e-3..50.0,
        ) {
            let (plane, space) = (symmetric::<2>(&entries), symmetric::<3>(&entries));
            let plane = plane - Matrix::identity() * shift_to_determinant(&plane, target);
            let space = space - Matrix::identity() * shift_to_determinant(&space, target);
            prop_assert!((plane.determinant() - target).abs() < 1e-10);
            prop_assert!((space.determinant() - target).abs() < 1e-10);
            prop_assert!(plane.symmetric_eigenvalues().min() > 0.0 && space.symmetric_eigenvalues().min() > 0.0);
        }

        #[test]
        fn closed_forms_agree_with_nalgebra(entries in prop::array::uniform9(-1.0..3.0)) {
            let m = symmetric::<3>(&entries);
            prop_assert!((cofactor(&m) * m - Matrix::identity() * m.determinant()).norm() < 1e-12);
            prop_assert_eq!(is_positive_definite(&m), m.symmetric_eigenvalues().min() > 0.0);
        }
    }

    #[test]
    fn a_zero_determinant_shifts_to_the_smallest_eigenvalue() {
        let repeated = Matrix::<3>::from_diagonal(&[1.0, 1.0, 4.0].into());
        assert!((shift_to_determinant(&repeated, 0.0) - 1.0).abs() < 1e-7);
        assert_eq!(shift_to_determinant(&Matrix::<3>::zeros(), 0.0), 0.0);
    }
}
