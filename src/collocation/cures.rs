//! What is added to the paper's method where the solution is not smooth.
//!
//! Least squares spreads a singularity's residual over the whole domain, and then converges slowly or
//! to a wrong function. The cures keep it in small cells, and let those weigh little.

use super::Dirichlet;
use super::rows::Rows;
use super::sides::{Bend, has_no_solution};
use crate::Result;
use crate::mesh::{Corner, Mesh, Side};
use crate::numerics::vector::descending_order;

/// With a smaller error, relative to u's range, no cure is worth a second solve.
const NEGLIGIBLE: f64 = 1e-6;
/// Sides, kinks and obtuse corners are cured from this error on. They cost the most.
const NOTABLE: f64 = 1e-4;
/// From this error on, re-entrant corners are suspected even if the largest residual is elsewhere.
const LARGE: f64 = 1e-3;
/// A side gets layers if u must bend this many times more across it than along it.
const STEEP: f64 = 3.0;
/// A simplex with this many times the median residual holds a singularity, if it lies at a corner.
const SUSPECT: f64 = 10.0;
/// The same, wherever it lies.
const SINGULAR: f64 = 100.0;

/// How often the triangles at a re-entrant corner are halved, and those at an obtuse one.
const CORNER_HALVINGS: [usize; 2] = [8, 3];
/// How often the tetrahedra at a re-entrant edge are cut, and at what share of their width. Each cut costs far more than in 2D.
const EDGE_CUTS: (usize, f64) = (2, 0.3);
/// The layers along a side, in 2D and 3D.
const LAYERS: [usize; 2] = [2, 1];
/// A layer's thickness, as a share of the cells behind it. The second is for where the first would turn one over.
const THICKNESSES: [f64; 2] = [0.25, 0.08];
/// A factor on the smoothness rows. Between thin cells a kink is cheap, and would stand in for f.
const STIFFNESS: f64 = 10.0;

/// The cures that a problem gets.
#[derive(Clone, Debug, Default)]
pub struct Cures<const D: usize> {
    /// Whether u = g holds on a round domain's true boundary.
    pub follows_round: bool,
    /// What is added to the Laplacian of the start, so that it is convex where f is zero.
    pub lift: f64,
    /// Whether cells shrink and weigh less towards re-entrant corners.
    pub reentrant: bool,
    /// The same for obtuse ones.
    pub obtuse: bool,
    /// The sides that get layers of flat cells.
    pub sides: Vec<Side<D>>,
    /// Whether the problem is solved again with less weight where the residuals were large.
    pub kinks: bool,
}

impl<const D: usize> Dirichlet<'_, D> {
    /// The cures that may help a solution with this relative error and these squared residuals, the likeliest first.
    pub(super) fn diagnose(
        &self,
        mesh: &Mesh<D>,
        given: &Cures<D>,
        error: f64,
        energies: &[f64],
        bends: &[Bend<D>],
    ) -> Vec<Cures<D>> {
        if error <= NEGLIGIBLE {
            return Vec::new();
        }
        let order = descending_order(energies);
        let (worst, median) = (order[0], order[order.len() / 2]);
        let corners = mesh.wide_corners();
        let exceeds_median = |factor: f64| energies[worst] > factor * factor * energies[median];
        let is_at_fault = |corner: &Corner<D>| corner.touches(mesh.element(worst)) && exceeds_median(SUSPECT);
        let reentrant = corners.iter().any(|corner| corner.is_reentrant && (error > LARGE || is_at_fault(corner)));
        // Monge–Ampère's equation knows no angles, as a shear changes them and not it.
        let obtuse = self.is_poisson && (reentrant || (error > NOTABLE && corners.iter().any(is_at_fault)));

        let bends = if error > NOTABLE { bends } else { &[] };
        let sides: Vec<_> = bends.iter().filter(|bend| bend.steepness > STEEP).map(|bend| bend.side).collect();
        if has_no_solution(mesh, bends) {
            return Vec::new();
        }
        let kinks = error > NOTABLE && (exceeds_median(SINGULAR) || self.is_degenerate(mesh));

        let by_shape = Some(Cures { reentrant, obtuse, sides, ..given.clone() }).filter(Cures::change_the_mesh);
        by_shape.into_iter().chain(kinks.then(|| Cures { kinks, ..given.clone() })).collect()
    }

    /// Whether it is a Monge–Ampère problem with f = 0 in some part of the domain.
    pub(super) fn is_degenerate(&self, mesh: &Mesh<D>) -> bool {
        !self.is_poisson && mesh.simplices().iter().any(|simplex| (self.right_side)(&simplex.centroid()) == 0.0)
    }
}

impl<const D: usize> Cures<D> {
    fn change_the_mesh(&self) -> bool {
        self.reentrant || self.obtuse || !self.sides.is_empty()
    }

    fn corners(&self, mesh: &Mesh<D>) -> Vec<Corner<D>> {
        let mut corners = if self.reentrant || self.obtuse { mesh.wide_corners() } else { Vec::new() };
        corners.retain(|corner| corner.is_reentrant || self.obtuse);
        corners
    }

    /// The mesh to solve on.
    pub fn mesh(&self, base: &Mesh<D>) -> Result<Mesh<D>> {
        let mut mesh = base.clone();
        let levels = if D == 2 { CORNER_HALVINGS } else { [EDGE_CUTS.0, 0] };
        for level in 0.. {
            let mut due = self.corners(&mesh);
            due.retain(|corner| level < levels[usize::from(!corner.is_reentrant)]);
            let is_at_one = |&simplex: &usize| due.iter().any(|corner| corner.touches(mesh.element(simplex)));
            mesh = match D {
                _ if due.is_empty() => break,
                2 => mesh.refined(&(0..mesh.simplex_count()).filter(is_at_one).collect::<Vec<_>>())?,
                _ => mesh.graded_towards(due.iter().flat_map(|corner| corner.vertices), EDGE_CUTS.1)?,
            };
        }
        for side in (0..LAYERS[D - 2]).flat_map(|_| &self.sides) {
            mesh = THICKNESSES.into_iter().find_map(|share| mesh.layered(side, share)).unwrap_or(mesh);
        }
        if self.follows_round { mesh.snapped() } else { Ok(mesh) }
    }

    /// Sets the rows' weights, and where their points on the boundary lie.
    pub fn apply(&self, rows: &mut Rows<D>) {
        if self.follows_round {
            rows.follow_round();
        }
        if self.change_the_mesh() {
            let mesh = rows.space.mesh();
            rows.weigh(&corner_weights(mesh, &self.corners(mesh)), STIFFNESS);
        }
    }
}

/// Weights that make the squared residuals sum to ∫ r²·residual², for the distance r from a corner.
///
/// That is the middle of the range of powers in which the singular solution has a finite norm and
/// the corner's unbounded ones do not, whatever its angle. Unweighted, they sum to ∫ h^(4 − d)·residual².
fn corner_weights<const D: usize>(mesh: &Mesh<D>, corners: &[Corner<D>]) -> Vec<f64> {
    if corners.is_empty() {
        return vec![1.0; mesh.simplex_count()];
    }
    let reach = mesh.volume().powf(1.0 / D as f64);
    let weights = mesh.simplices().iter().map(|simplex| {
        let distance = corners.iter().map(|corner| corner.distance(&simplex.centroid())).fold(reach, f64::min);
        distance / reach / (simplex.size / reach).powf(2.0 - D as f64 / 2.0)
    });
    weights.collect()
}

/// Weights under which a simplex's residual counts about once instead of squared. The least sum of
/// the residuals, unlike that of their squares, leaves a kink's residual at the kink.
pub fn kink_weights<const D: usize>(mesh: &Mesh<D>, energies: &[f64]) -> Vec<f64> {
    /// Residuals under this share of the mean keep their weight.
    const SMALL: f64 = 0.3;
    // Taken through the vertices, so that neighbours weigh alike.
    let mut at_vertices = vec![f64::MIN_POSITIVE; mesh.vertices().len()];
    for (corners, energy) in mesh.elements().zip(energies) {
        corners.iter().for_each(|&corner| at_vertices[corner] = at_vertices[corner].max(energy.sqrt()));
    }
    let around =
        |corners: &[usize]| corners.iter().map(|&corner| at_vertices[corner].powf(1.0 / (D + 1) as f64)).product();
    let residuals: Vec<f64> = mesh.elements().map(around).collect();
    let small = SMALL * residuals.iter().sum::<f64>() / residuals.len() as f64;
    residuals.iter().map(|residual| small / (small + residual)).collect()
}
