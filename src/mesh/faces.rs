//! Which simplices meet, and where the boundary is.

use crate::{Error, Result};

/// The face of `simplex` that lies opposite one of its corners.
#[derive(Clone, Copy, Debug)]
pub struct Face {
    pub simplex: usize,
    pub opposite: usize,
}

/// Sorts the faces into those that two simplices share and those on the boundary.
pub fn pair_up(corners: &[usize], per_simplex: usize) -> Result<(Vec<[Face; 2]>, Vec<Face>)> {
    let mut faces = Vec::with_capacity(corners.len());
    for (simplex, own) in corners.chunks(per_simplex).enumerate() {
        for opposite in 0..per_simplex {
            let mut vertices = own.to_vec();
            vertices.remove(opposite);
            faces.push((vertices, Face { simplex, opposite }));
        }
    }
    faces.sort_by(|a, b| a.0.cmp(&b.0));

    let (mut interior, mut boundary) = (Vec::new(), Vec::new());
    for same in faces.chunk_by(|a, b| a.0 == b.0) {
        match same {
            [(_, only)] => boundary.push(*only),
            [(_, first), (_, second)] => interior.push([*first, *second]),
            _ => {
                let (count, vertices) = (same.len(), &same[0].0);
                return Err(Error::Mesh(format!(
                    "it is non-conforming: {count} simplices share the face with vertices {vertices:?}"
                )));
            }
        }
    }
    Ok((interior, boundary))
}
