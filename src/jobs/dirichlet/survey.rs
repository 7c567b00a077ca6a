//! A search for the places where a formula has detail that is finer than a mesh.
//!
//! Simplices are halved until the formula's bounds say that nothing can hide in them. Along a kink or a thin ridge the
//! halves would be millions, so each round keeps only a sample of them, in which each stands for those left out.

use super::Formula;
use crate::mesh::{Face, MAX_CORNERS, Mesh};
use crate::numerics::geometry::bounding_box;
use crate::numerics::vector::largest;
use crate::spline::Potential;
use crate::{Interrupt, Point, Result};

/// The cells that a round keeps, at most.
const KEPT: usize = 256;
/// No edge under this share of the mesh's extent is halved.
pub const FINEST: f64 = 1e-8;
/// Detail under this share of the formula's values is round-off.
const ROUND_OFF: f64 = 1e-12;

/// The middle of a cell that had to be halved several times.
pub struct Spot<const D: usize> {
    pub simplex: usize,
    pub point: Point<D>,
    /// The share of its simplex or face for which it stands.
    pub share: f64,
    /// The cell's longest edge.
    pub width: f64,
}

#[derive(Clone, Copy)]
struct Cell<const D: usize> {
    simplex: usize,
    /// If it is part of the boundary.
    face: Option<Face>,
    corners: [Point<D>; MAX_CORNERS],
    share: f64,
    halvings: usize,
}

/// The diagonal of the box around a mesh.
pub fn extent<const D: usize>(mesh: &Mesh<D>) -> f64 {
    let (low, high) = bounding_box(mesh.vertices());
    (high - low).norm()
}

pub struct Survey<'a, const D: usize> {
    pub mesh: &'a Mesh<D>,
    pub is_g_on_faces: bool,
    pub interrupt: &'a Interrupt,
}

impl<const D: usize> Survey<'_, D> {
    pub fn inside(&self, formula: &Formula<D>) -> Result<Vec<Spot<D>>> {
        self.search(formula, (0..self.mesh.simplex_count()).map(|simplex| self.cell(simplex, None)).collect())
    }

    pub fn on_boundary(&self, formula: &Formula<D>) -> Result<Vec<Spot<D>>> {
        self.search(
            formula,
            self.mesh.boundary_faces().iter().map(|&face| self.cell(face.simplex, Some(face))).collect(),
        )
    }

    fn cell(&self, simplex: usize, face: Option<Face>) -> Cell<D> {
        let mut corners = [Point::zeros(); MAX_CORNERS];
        corners[..=D].copy_from_slice(self.mesh.simplices()[simplex].corners());
        face.iter().for_each(|face| corners.swap(face.opposite, D));
        Cell { simplex, face, corners, share: 1.0, halvings: 0 }
    }

    #[inline(never)]
    fn search(&self, formula: &Formula<D>, mut cells: Vec<Cell<D>>) -> Result<Vec<Spot<D>>> {
        let value = |index: usize| formula.value(&self.placed(&cells[index], cells[index].middle()));
        let values = self.interrupt.map(cells.len(), 256, value)?;
        let noise = ROUND_OFF * largest(values.into_iter().filter(|value| value.is_finite()));
        let finest = FINEST * extent(self.mesh);
        let mut spots = Vec::new();
        while !cells.is_empty() {
            let hidden = self.interrupt.map(cells.len(), 128, |index| self.hidden(formula, &cells[index]))?;
            let mut open = Vec::new();
            for (cell, hidden) in cells.into_iter().zip(hidden) {
                let (width, _) = cell.longest_edge();
                if hidden > noise && width > finest {
                    open.push((cell, hidden));
                } else if cell.halvings > cell.dimension() {
                    let point = self.placed(&cell, cell.middle());
                    spots.push(Spot { simplex: cell.simplex, point, share: cell.share, width });
                }
            }
            cells = sample(open).into_iter().flat_map(Cell::halves).collect();
        }
        Ok(spots)
    }

    /// Where the formula is evaluated for a point of a cell.
    fn placed(&self, cell: &Cell<D>, point: Point<D>) -> Point<D> {
        cell.face.filter(|_| !self.is_g_on_faces).map_or(point, |face| self.mesh.on_true_boundary(&face, point))
    }

    fn hidden(&self, formula: &Formula<D>, cell: &Cell<D>) -> f64 {
        let mut placed = *cell;
        placed.corners[..=cell.dimension()].iter_mut().for_each(|corner| *corner = self.placed(cell, *corner));
        // A round boundary bulges between the corners, and most near the middle.
        let bulge = 2.0 * (self.placed(cell, placed.middle()) - placed.middle()).norm();
        formula.bounds(placed.corners(), bulge).hidden
    }
}

impl<const D: usize> Cell<D> {
    fn dimension(&self) -> usize {
        D - usize::from(self.face.is_some())
    }

    fn corners(&self) -> &[Point<D>] {
        &self.corners[..=self.dimension()]
    }

    fn middle(&self) -> Point<D> {
        self.corners().iter().sum::<Point<D>>() / self.corners().len() as f64
    }

    /// Its length and its ends.
    fn longest_edge(&self) -> (f64, [usize; 2]) {
        let edges = (1..=self.dimension()).flat_map(|last| (0..last).map(move |first| [first, last]));
        let measured = edges.map(|ends| ((self.corners[ends[0]] - self.corners[ends[1]]).norm(), ends));
        measured.fold((0.0, [0, 1]), |longest, edge| if edge.0 > longest.0 { edge } else { longest })
    }

    fn halves(self) -> [Self; 2] {
        let (_, ends) = self.longest_edge();
        let mut halves = [Self { share: self.share / 2.0, halvings: self.halvings + 1, ..self }; 2];
        for (half, end) in halves.iter_mut().zip(ends) {
            half.corners[end] = self.corners[ends[0]].lerp(&self.corners[ends[1]], 0.5);
        }
        halves
    }
}

/// Systematic importance sampling. Half of the places go by what may hide in a cell, and half go to all cells alike, so
/// that one feature cannot crowd out the others. A cell's share grows as its chance falls, which keeps integrals right.
fn sample<const D: usize>(open: Vec<(Cell<D>, f64)>) -> Vec<Cell<D>> {
    let most = largest(open.iter().map(|(_, hidden)| *hidden).filter(|hidden| hidden.is_finite()));
    let importance = |(cell, hidden): &(Cell<D>, f64)| cell.share * (hidden / most).min(1.0);
    let total: f64 = open.iter().map(importance).sum();
    let even = 1.0 / open.len() as f64;
    let (mut kept, mut due) = (Vec::new(), 0.5);
    for entry @ (cell, _) in &open {
        let by_turns = KEPT as f64 * even.midpoint(importance(entry) / total);
        let chance = if open.len() <= KEPT { 1.0 } else { by_turns.min(1.0) };
        due += chance;
        if due >= 1.0 {
            due -= 1.0;
            kept.push(Cell { share: cell.share / chance, ..*cell });
        }
    }
    kept
}
