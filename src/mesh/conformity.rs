//! Whether simplices fit together face to face.

use super::{Face, Locator, Mesh};
use crate::numerics::geometry::describe;
use crate::{Error, Result};

/// How far outside a boundary face, in heights of its simplex, there must be empty space.
const CLEARANCE: f64 = 1e-4;

pub fn check<const D: usize>(mesh: &Mesh<D>) -> Result<()> {
    let simplices = mesh.simplices();
    let middle = |face: &Face| simplices[face.simplex].face_centre(face.opposite);
    for [near, far] in mesh.interior_faces() {
        if simplices[near.simplex].barycentric(&simplices[far.simplex].corners()[far.opposite])[near.opposite] > 0.0 {
            return Err(Error::Mesh(format!(
                "it is non-conforming: two simplices overlap at {}",
                describe(&middle(near))
            )));
        }
    }
    let locator = Locator::new(mesh);
    for face in mesh.boundary_faces() {
        let simplex = &simplices[face.simplex];
        let outside =
            middle(face) + simplex.outward_normal(face.opposite) * (CLEARANCE * simplex.height(face.opposite));
        if locator.holder(mesh, &outside).is_some_and(|holder| holder != face.simplex) {
            let place = describe(&middle(face));
            return Err(Error::Mesh(format!(
                "it is non-conforming: simplices touch at {place} without sharing a face, as at a hanging or doubled node"
            )));
        }
    }
    Ok(())
}
