//! An estimate of a spline's error that does not need the exact solution.
//!
//! Residuals are no guide: at a re-entrant corner the right answer has the larger one. What counts
//! is how far they move u. So the error e is solved for, from the equation linearised at the spline:
//! div(A∇e) = residual, with the kinks between pieces as sources on their faces, and e = spline − g
//! on the boundary. Galerkin's method does that, because it does not share the faults of least squares.

mod stiffness;
mod unseen;

use self::stiffness::Stiffness;
pub use self::unseen::Sample;
use super::Dirichlet;
use super::least_squares::{Block, System, solve_definite};
use super::reference_point::ReferencePoint;
use crate::mesh::{Barycentric, Face, Mesh};
use crate::numerics::geometry::symmetric::{cofactor, determinant, shift_to_determinant};
use crate::numerics::quadrature;
use crate::numerics::vector::{add_scaled, dot};
use crate::spline::Spline;
use crate::spline::bernstein::with_opposite;
use crate::{Error, Interrupt, Matrix, Point, Result};

/// How much more the boundary values weigh than the equation.
const PENALTY: f64 = 1e3;
/// The least eigenvalue of A, relative to its mean size in the domain, and in 3D where f = 0
/// to the square of the Hessian.
const FLOOR: f64 = 1e-6;
const RANK_ONE_FLOOR: f64 = 5e-3;
/// A is uneven if its mean's determinant exceeds the mean of its determinants by this factor.
const UNEVEN: f64 = 1.05;
/// A function whose range is this small, relative to its size, is constant.
const CONSTANT: f64 = 1e-10;

/// How far a spline is from the true solution, by the estimate.
#[derive(Clone, Debug)]
pub struct Estimate<const D: usize> {
    /// The spline less the true solution.
    pub field: Spline<D>,
    /// Its root mean square.
    pub error: f64,
    /// Its largest size.
    pub peak: f64,
    pub peak_at: Point<D>,
    /// The spline's largest value less its least, or if it is constant its size.
    pub range: f64,
}

impl<const D: usize> Estimate<D> {
    pub fn relative_error(&self) -> f64 {
        self.error / self.range.max(f64::MIN_POSITIVE)
    }
}

/// A point of a Gauss rule, with the basis there.
struct Node {
    point: ReferencePoint,
    weight: f64,
    values: Vec<f64>,
}

/// The linearised equation in one simplex.
struct Cell<const D: usize> {
    /// Of A.
    mean: Matrix<D>,
    /// A at each node, if it varies too much for its mean to stand in.
    uneven: Option<Vec<Matrix<D>>>,
    /// The integrals of minus the residual times each polynomial.
    load: Vec<f64>,
}

struct Estimator<'a, const D: usize> {
    problem: &'a Dirichlet<'a, D>,
    spline: &'a Spline<D>,
    mesh: &'a Mesh<D>,
    inside: Vec<Node>,
    /// By the corner that the face lies opposite to.
    on_face: Vec<Vec<Node>>,
    /// The mesh's, so that a stretched problem gets the same estimate.
    frame: Matrix<D>,
    is_g_on_faces: bool,
}

impl<const D: usize> Dirichlet<'_, D> {
    /// `None` if the spline is too wild to linearise at.
    pub(super) fn estimate(
        &self,
        spline: &Spline<D>,
        is_g_on_faces: bool,
        interrupt: &Interrupt,
    ) -> Result<Option<Estimate<D>>> {
        let estimator = Estimator::new(self, spline, is_g_on_faces);
        estimator.solve(&estimator.system(interrupt)?, interrupt)
    }
}

impl<'a, const D: usize> Estimator<'a, D> {
    fn new(problem: &'a Dirichlet<'a, D>, spline: &'a Spline<D>, is_g_on_faces: bool) -> Self {
        let (mesh, basis) = (spline.space().mesh(), spline.space().basis());
        let nodes = |opposite: Option<usize>| {
            let node = |(at, weight)| {
                let at = opposite.map_or(at, |opposite| with_opposite(at, opposite, 0.0));
                Node { point: ReferencePoint::new(basis, at), weight, values: basis.polynomials.values(&at).collect() }
            };
            quadrature::on_simplex(D - usize::from(opposite.is_some()), basis.degree() + 1)
                .into_iter()
                .map(node)
                .collect()
        };
        let (inside, on_face) = (nodes(None), (0..=D).map(Some).map(nodes).collect());
        Self { problem, spline, mesh, inside, on_face, frame: mesh.frame(), is_g_on_faces }
    }

    fn solve(&self, system: &System, interrupt: &Interrupt) -> Result<Option<Estimate<D>>> {
        let field = match solve_definite(system, interrupt) {
            Err(Error::Breakdown(_)) => return Ok(None),
            coefficients => Spline::new(self.spline.space(), &coefficients?),
        };
        Ok(Some(self.measure(field)).filter(|estimate| estimate.error.is_finite()))
    }

    fn system(&self, interrupt: &Interrupt) -> Result<System> {
        let (space, simplices) = (self.spline.space(), self.mesh.simplices());
        let cells = interrupt.map(simplices.len(), 4, |number| self.cell(number))?;
        let floor = self.floor(&cells);
        let stiffness = Stiffness::new(space.basis());
        let blocks = interrupt.map(simplices.len(), 4, |number| {
            let (simplex, Cell { mean, uneven, load }) = (&simplices[number], &cells[number]);
            Ok(Block {
                unknowns: space.numbers(number).to_vec(),
                rows: match uneven {
                    Some(at_nodes) => {
                        stiffness::by_quadrature(space.basis(), simplex, &self.inside, at_nodes, &floor, interrupt)?
                    }
                    None => stiffness.matrix(simplex, &(mean + floor)),
                },
                right_side: load.clone(),
                position: simplex.centroid().as_slice().to_vec(),
            })
        })?;
        let mut blocks = blocks.into_iter().collect::<Result<Vec<_>>>()?;
        let faces = self.mesh.interior_faces();
        let kinks = interrupt.map(faces.len(), 16, |index| self.kink(&faces[index]))?;
        for ([near, _], load) in faces.iter().zip(kinks) {
            add_scaled(&mut blocks[near.simplex].right_side, 1.0, &load);
        }
        for face in self.mesh.boundary_faces() {
            interrupt.check()?;
            self.add_boundary_values(face, &(cells[face.simplex].mean + floor), &mut blocks[face.simplex]);
        }
        Ok(System { unknown_count: space.coefficient_count(), blocks, ties: Vec::new() })
    }

    /// A and the residual, where the spline has this Hessian and the right side is f.
    fn linearise(&self, hessian: &Matrix<D>, f: f64) -> (Matrix<D>, f64) {
        if self.problem.is_poisson {
            return (Matrix::identity(), hessian.trace() - f);
        }
        // The shifted form, as in Newton's method, is elliptic even where u is not convex.
        let hessian = self.frame.transpose() * hessian * self.frame;
        let shift = shift_to_determinant(&hessian, f.max(0.0));
        let shifted = hessian - Matrix::identity() * shift;
        // In 3D the cofactors of a Hessian of rank one are only noise.
        let floor = if D == 3 && f <= 0.0 { RANK_ONE_FLOOR * shifted.norm_squared() } else { 0.0 };
        let cofactors = cofactor(&shifted) + Matrix::identity() * floor;
        // Times the shift this is det D²u − f, whose wiggles cancel. Its lower bound keeps a concave u from passing.
        let secant = cofactors.trace() + shift * if D == 2 { 1.0 } else { shifted.trace() + shift };
        (self.frame * cofactors * self.frame.transpose(), shift * secant.max(cofactors.trace() / 2.0))
    }

    fn cell(&self, number: usize) -> Cell<D> {
        let simplex = &self.mesh.simplices()[number];
        let (mut mean, mut mean_determinant, mut at_nodes) = (Matrix::zeros(), 0.0, Vec::new());
        let (mut load, mut is_degenerate) = (vec![0.0; self.spline.piece(number).len()], false);
        for node in &self.inside {
            let f = (self.problem.right_side)(&simplex.point(&node.point.at));
            let found = self.linearise(&node.point.jet(self.spline, number).hessian, f);
            let (conductivity, residual) = if found.1.is_finite() { found } else { (Matrix::zeros(), 0.0) };
            mean += conductivity * node.weight;
            mean_determinant += determinant(&conductivity) * node.weight;
            at_nodes.push(conductivity);
            is_degenerate |= f <= 0.0;
            add_scaled(&mut load, -residual * node.weight * simplex.volume(), &node.values);
        }
        // Where f = 0, A is singular at each point, and only its mean is of use.
        let is_uneven = !is_degenerate && determinant(&mean) > UNEVEN * mean_determinant;
        Cell { mean, uneven: is_uneven.then_some(at_nodes), load }
    }

    /// What is added to A, which is singular or zero where f = 0.
    fn floor(&self, cells: &[Cell<D>]) -> Matrix<D> {
        if self.problem.is_poisson {
            return Matrix::zeros();
        }
        let round = self.frame * self.frame.transpose();
        let size = cells.iter().map(|cell| cell.mean.dot(&cofactor(&round))).sum::<f64>() / (D * cells.len()) as f64;
        round * if size > 0.0 { FLOOR * size } else { 1.0 }
    }

    /// The load on the near simplex from the jump of the gradient across a face, times n·An.
    fn kink(&self, [near, far]: &[Face; 2]) -> Vec<f64> {
        let simplex = &self.mesh.simplices()[near.simplex];
        let (normal, area) = (simplex.outward_normal(near.opposite), simplex.face_area(near.opposite));
        let mut load = vec![0.0; self.spline.piece(near.simplex).len()];
        // Both simplices list the face's corners in one order, so their nodes are the same points.
        for (node, far_node) in self.on_face[near.opposite].iter().zip(&self.on_face[far.opposite]) {
            let own = node.point.jet(self.spline, near.simplex);
            let other = far_node.point.jet(self.spline, far.simplex);
            // n·An involves only derivatives along the face, which both sides share.
            let across = if self.problem.is_poisson { 1.0 } else { normal.dot(&(cofactor(&own.hessian) * normal)) };
            add_scaled(
                &mut load,
                node.weight * area * across * normal.dot(&(own.gradient - other.gradient)),
                &node.values,
            );
        }
        load
    }

    /// The spline less g on the true boundary, or 0 where g has no value.
    fn misfit(&self, face: &Face, at: &Barycentric) -> f64 {
        let simplex = &self.mesh.simplices()[face.simplex];
        let on_face = simplex.point(at);
        let point = if self.is_g_on_faces { on_face } else { self.mesh.on_true_boundary(face, on_face) };
        let misfit = self.spline.jet_of_piece(face.simplex, &simplex.barycentric(&point)).value
            - (self.problem.boundary)(&point);
        if misfit.is_finite() { misfit } else { 0.0 }
    }

    fn add_boundary_values(&self, face: &Face, conductivity: &Matrix<D>, block: &mut Block) {
        let (simplex, degree) = (&self.mesh.simplices()[face.simplex], self.spline.space().degree().0);
        let normal = simplex.outward_normal(face.opposite);
        let conductance =
            normal.dot(&(conductivity * normal)) * simplex.face_area(face.opposite) / simplex.height(face.opposite);
        let penalty = PENALTY * degree.pow(2) as f64 * conductance;
        for Node { point, weight, values } in &self.on_face[face.opposite] {
            add_scaled(&mut block.right_side, penalty * weight * self.misfit(face, &point.at), values);
            for (row, value) in block.rows.chunks_mut(values.len()).zip(values).filter(|(_, value)| **value != 0.0) {
                add_scaled(row, penalty * weight * value, values);
            }
        }
    }

    fn measure(&self, field: Spline<D>) -> Estimate<D> {
        let (mut square, mut peak, mut low, mut high) = (0.0, (0.0, Point::zeros()), f64::INFINITY, f64::NEG_INFINITY);
        let vertex = |corner: usize| std::array::from_fn(|own| f64::from(own == corner));
        let mut consider = |error: f64, simplex: usize, at: &Barycentric| {
            if error.abs() > peak.0 {
                peak = (error.abs(), self.mesh.simplices()[simplex].point(at));
            }
        };
        for (number, simplex) in self.mesh.simplices().iter().enumerate() {
            let volume = simplex.volume();
            for node in &self.inside {
                let [error, value] = [&field, self.spline].map(|spline| dot(&node.values, spline.piece(number)));
                square += error * error * node.weight * volume;
                (low, high) = (low.min(value), high.max(value));
                consider(error, number, &node.point.at);
            }
            // Gauss points keep away from the vertices, where a singularity is missed the most.
            (0..=D).map(vertex).for_each(|at| consider(field.jet_of_piece(number, &at).value, number, &at));
        }
        for face in self.mesh.boundary_faces() {
            for at in (0..=D).filter(|&corner| corner != face.opposite).map(vertex) {
                consider(self.misfit(face, &at), face.simplex, &at);
            }
        }
        let size = high.max(-low);
        let range = if high - low > CONSTANT * size { high - low } else { size };
        Estimate { field, error: (square / self.mesh.volume()).sqrt(), peak: peak.0, peak_at: peak.1, range }
    }
}
