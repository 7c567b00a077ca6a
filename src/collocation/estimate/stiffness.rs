//! The integrals of ∇φ·A∇ψ over a simplex, for Bernstein polynomials φ and ψ.
//! Only the lower triangle of their matrix, stored by columns, is sure to be filled.

use super::Node;
use crate::collocation::least_squares::gram;
use crate::mesh::Simplex;
use crate::numerics::quadrature;
use crate::numerics::vector::add_scaled;
use crate::spline::Jet;
use crate::spline::bernstein::{Basis, Bernstein, MultiIndex};
use crate::{Interrupt, Matrix, Result};

/// For a constant A. The derivative of B_α by λᵢ is the degree times B_(α − eᵢ), so all it takes
/// are the means of the products of one degree less.
pub struct Stiffness<const D: usize> {
    size: usize,
    /// For each β of one degree less, the positions of the β + eᵢ.
    raised: Vec<Vec<usize>>,
    /// Those means, times the square of the degree.
    products: Vec<f64>,
}

impl<const D: usize> Stiffness<D> {
    pub fn new(basis: &Basis<D>) -> Self {
        let (degree, lower) = (basis.degree(), Bernstein::<D>::new(basis.degree() - 1));
        let raise = |index: &MultiIndex| {
            let raised = |corner| std::array::from_fn(|own| index[own] + usize::from(own == corner));
            (0..=D).map(|corner| basis.polynomials.position(&raised(corner))).collect()
        };
        let mut products = vec![0.0; lower.indices.len().pow(2)];
        for (at, weight) in quadrature::on_simplex(D, degree) {
            let values: Vec<f64> = lower.values(&at).collect();
            for (row, value) in products.chunks_mut(values.len()).zip(&values) {
                add_scaled(row, weight * value * degree.pow(2) as f64, &values);
            }
        }
        Self { size: basis.len(), raised: lower.indices.iter().map(raise).collect(), products }
    }

    pub fn matrix(&self, simplex: &Simplex<D>, conductivity: &Matrix<D>) -> Vec<f64> {
        let flows = simplex.gradients.map(|gradient| conductivity * gradient * simplex.volume());
        let pairs = simplex.gradients.map(|gradient| flows.map(|flow| gradient.dot(&flow)));
        let mut matrix = vec![0.0; self.size * self.size];
        for (rows, products) in self.raised.iter().zip(self.products.chunks(self.raised.len())) {
            for (&row, pairs) in rows.iter().zip(&pairs) {
                let row = &mut matrix[row * self.size..][..self.size];
                for (columns, product) in self.raised.iter().zip(products) {
                    columns.iter().zip(pairs).for_each(|(&column, pair)| row[column] += pair * product);
                }
            }
        }
        matrix
    }
}

/// For an A that is given at the nodes, plus `floor`. This takes some ten times as long.
pub fn by_quadrature<const D: usize>(
    basis: &Basis<D>,
    simplex: &Simplex<D>,
    nodes: &[Node],
    conductivities: &[Matrix<D>],
    floor: &Matrix<D>,
    interrupt: &Interrupt,
) -> Result<Vec<f64>> {
    // With A = LLᵀ it is the Gram matrix of the derivatives along the columns of L.
    let (size, count) = (basis.len(), D * nodes.len());
    let mut rows = vec![0.0; size * count];
    for ((node, conductivity), rows) in nodes.iter().zip(conductivities).zip(rows.chunks_mut(D * size)) {
        let Some(factor) = ((conductivity + floor) * (node.weight * simplex.volume())).cholesky() else { continue };
        for (column, row) in factor.unpack().column_iter().zip(rows.chunks_mut(size)) {
            basis.add_row(
                simplex,
                &Jet { gradient: column.into(), ..Jet::zero() },
                &node.point.at,
                &node.point.reduced,
                row,
            );
        }
    }
    let mut matrix = vec![0.0; size * size];
    gram(&rows, size, &mut matrix, interrupt)?;
    Ok(matrix)
}
