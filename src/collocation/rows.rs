//! Assembly: from conditions at points to the rows of a least-squares system.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::conditions::{Condition, Site};
use super::least_squares::{Block, System, Tie};
use super::reference_point::ReferencePoint;
use crate::mesh::{Face, MAX_CORNERS};
use crate::numerics::parallel;
use crate::spline::bernstein::{Basis, multi_indices, with_opposite};
use crate::spline::{Jet, Spline, SplineSpace};
use crate::{Interrupt, Point, Result};

/// An equation with its boundary condition.
#[derive(Clone, Copy)]
pub struct Problem<'a, const D: usize> {
    pub equation: &'a dyn Condition<D>,
    pub boundary: &'a dyn Condition<D>,
}

/// The unknown that keeps its starting value, as the problem does not determine it.
#[derive(Clone, Copy, PartialEq)]
pub enum Pinned {
    /// The boundary condition fixes u, and the equation has no free constant.
    Constant,
    /// The boundary condition involves only ∇u. Then u is free up to a constant, and the
    /// equation is solvable for just one value of its own.
    OneCoefficient,
}

/// The collocation system of a spline space. Its unknowns are the spline's coefficients followed
/// by the problem's constant.
pub struct Rows<const D: usize> {
    pub space: SplineSpace<D>,
    pub system: System,
    pinned: Pinned,
    inside: Vec<ReferencePoint>,
    on_faces: FacePoints,
    /// For each simplex, the corners whose opposite faces are on the boundary.
    boundary_faces: Vec<Vec<usize>>,
    /// A factor on all rows of each simplex.
    weights: Vec<f64>,
}

/// The collocation points of the boundary's faces.
struct FacePoints {
    /// By the corner that the face lies opposite to.
    flat: Vec<Vec<ReferencePoint>>,
    /// By simplex and corner, those that were moved onto a round boundary. They lie outside the simplex, whose
    /// polynomial goes on there.
    round: BTreeMap<[usize; 2], Vec<ReferencePoint>>,
}

impl FacePoints {
    fn of(&self, face: &Face) -> &[ReferencePoint] {
        self.round.get(&[face.simplex, face.opposite]).unwrap_or(&self.flat[face.opposite])
    }
}

impl<const D: usize> Rows<D> {
    pub fn new(space: &SplineSpace<D>, pinned: Pinned, collocation_degree: usize) -> Self {
        let (mesh, basis) = (space.mesh(), space.basis());
        let inside = reference_points(basis, collocation_degree, None);
        let on_face: Vec<_> =
            (0..=D).map(|opposite| reference_points(basis, collocation_degree, Some(opposite))).collect();
        let mut boundary_faces = vec![Vec::new(); mesh.simplex_count()];
        mesh.boundary_faces().iter().for_each(|face| boundary_faces[face.simplex].push(face.opposite));

        let constant = space.coefficient_count();
        let block = |(simplex, faces): (usize, &Vec<usize>)| {
            let row_count = inside.len() + faces.len() * on_face[0].len();
            Block {
                unknowns: [space.numbers(simplex), &[constant]].concat(),
                rows: Vec::new(),
                right_side: vec![0.0; row_count],
                position: mesh.simplices()[simplex].centroid().as_slice().to_vec(),
            }
        };
        let blocks = boundary_faces.iter().enumerate().map(block).collect();

        let pin = match pinned {
            Pinned::Constant => constant,
            Pinned::OneCoefficient => space.numbers(0)[0],
        };
        let weight = basis.degree().pow(2) as f64;
        let mut ties = vec![Tie { blocks: [0, 0], terms: vec![(pin, weight)], right_side: 0.0 }];
        for mut condition in space.smoothness_conditions() {
            condition.terms.iter_mut().for_each(|(_, entry)| *entry *= weight);
            ties.push(Tie { blocks: condition.simplices, terms: condition.terms, right_side: 0.0 });
        }

        let system = System { unknown_count: constant + 1, blocks, ties };
        let weights = vec![1.0; mesh.simplex_count()];
        let on_faces = FacePoints { flat: on_face, round: BTreeMap::new() };
        Self { space: space.clone(), system, pinned, inside, on_faces, boundary_faces, weights }
    }

    /// Moves the boundary's points from the faces onto a round domain's true boundary.
    pub fn follow_round(&mut self) {
        let mesh = self.space.mesh();
        for face in mesh.boundary_faces() {
            let Some(round) = mesh.round_at(face) else { continue };
            let simplex = &mesh.simplices()[face.simplex];
            let moved = |point: &ReferencePoint| {
                ReferencePoint::new(self.space.basis(), simplex.barycentric(&round.project(&simplex.point(&point.at))))
            };
            let points = self.on_faces.flat[face.opposite].iter().map(moved).collect();
            self.on_faces.round.insert([face.simplex, face.opposite], points);
        }
    }

    /// Scales all rows of each simplex by its weight, and the smoothness rows by `stiffness` too.
    pub fn weigh(&mut self, weights: &[f64], stiffness: f64) {
        for tie in &mut self.system.ties[1..] {
            let weight = stiffness * (weights[tie.blocks[0]] * weights[tie.blocks[1]]).sqrt();
            tie.terms.iter_mut().for_each(|(_, entry)| *entry *= weight);
        }
        self.weights.iter_mut().zip(weights).for_each(|(own, weight)| *own *= weight);
    }

    pub fn boundary_points(&self) -> Vec<Point<D>> {
        let mesh = self.space.mesh();
        let on_face = |face: &Face| {
            self.on_faces
                .of(face)
                .iter()
                .map(|point| mesh.simplices()[face.simplex].point(&point.at))
                .collect::<Vec<_>>()
        };
        mesh.boundary_faces().iter().flat_map(on_face).collect()
    }

    /// A spline's jets at the inner points.
    pub fn inner_jets(&self, spline: &Spline<D>) -> Vec<Jet<D>> {
        let count = self.inside.len();
        let jet = |index: usize| self.inside[index % count].jet(spline, index / count);
        parallel::map(self.system.blocks.len() * count, 256, jet)
    }

    /// Linearises the problem at `unknowns`: the system's solution is then the Gauss–Newton step.
    /// If the problem's slopes are known to be as before, `keep_rows` saves most of the work.
    pub fn assemble(
        &mut self,
        problem: Problem<D>,
        unknowns: &[f64],
        keep_rows: bool,
        interrupt: &Interrupt,
    ) -> Result<()> {
        let (space, basis) = (&self.space, self.space.basis());
        let spline = Spline::new(space, unknowns);
        let (constant, degree) = (unknowns[space.coefficient_count()], basis.degree() as f64);

        self.system.blocks.par_iter_mut().enumerate().with_min_len(4).try_for_each(|(number, block)| {
            interrupt.check()?;
            let simplex = &space.mesh().simplices()[number];
            block.rows.resize(block.right_side.len() * (basis.len() + 1), 0.0);
            let mut rows = block.rows.chunks_mut(basis.len() + 1).zip(&mut block.right_side);
            let mut collocate = |condition: &dyn Condition<D>, points: &[ReferencePoint], normal, size| {
                for (point, (row, right_side)) in points.iter().zip(&mut rows) {
                    let jet = point.jet(&spline, number);
                    let site = Site { simplex: number, position: simplex.point(&point.at), normal, size, degree };
                    let linear = condition.linearise(&site, &jet, constant);
                    let (slope, weight) = (linear.slope, linear.weight * self.weights[number]);
                    *right_side = -weight * linear.residual;
                    if keep_rows {
                        continue;
                    }
                    let weighted = Jet {
                        value: slope.value * weight,
                        gradient: slope.gradient * weight,
                        hessian: slope.hessian * weight,
                    };
                    row.fill(0.0);
                    basis.add_row(simplex, &weighted, &point.at, &point.reduced, row);
                    if self.pinned != Pinned::Constant {
                        row[basis.len()] = weight * linear.constant_slope;
                    }
                }
            };
            collocate(problem.equation, &self.inside, Point::zeros(), simplex.size);
            for &opposite in &self.boundary_faces[number] {
                collocate(
                    problem.boundary,
                    self.on_faces.of(&Face { simplex: number, opposite }),
                    simplex.outward_normal(opposite),
                    simplex.height(opposite),
                );
            }
            Ok(())
        })?;
        // The first tie is the pin, which asks for no change.
        self.system.ties[1..].iter_mut().for_each(|tie| tie.right_side = -tie.times(unknowns));
        Ok(())
    }
}

/// The domain points of a degree, in the simplex or on one face. They are
/// pulled inside, because the data are often singular on edges and corners.
fn reference_points<const D: usize>(basis: &Basis<D>, degree: usize, opposite: Option<usize>) -> Vec<ReferencePoint> {
    let corners = if opposite.is_some() { D } else { D + 1 };
    let total = degree as f64 + corners as f64 / 2.0;
    let point = |index: [usize; MAX_CORNERS]| {
        let own =
            std::array::from_fn(|corner| if corner < corners { (index[corner] as f64 + 0.5) / total } else { 0.0 });
        ReferencePoint::new(basis, opposite.map_or(own, |opposite| with_opposite(own, opposite, 0.0)))
    };
    multi_indices(corners, degree).into_iter().map(point).collect()
}

/// The equation's collocation points, simplex by simplex.
pub fn inner_points<const D: usize>(space: &SplineSpace<D>, collocation_degree: usize) -> Vec<Point<D>> {
    let points = reference_points(space.basis(), collocation_degree, None);
    space.mesh().simplices().iter().flat_map(|simplex| points.iter().map(|point| simplex.point(&point.at))).collect()
}
