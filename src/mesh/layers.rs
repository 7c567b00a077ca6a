//! Thin layers of flat cells along the flat sides of a domain.

use super::{Face, Mesh};
use crate::{Point, Result};

/// The sine of an angle that is only round-off, in a file with seven digits.
const COPLANAR: f64 = 1e-4;

/// The plane of a flat side, or in 2D its line.
#[derive(Clone, Copy, Debug)]
pub struct Side<const D: usize> {
    point: Point<D>,
    normal: Point<D>,
    /// The size of one of its cells.
    size: f64,
}

impl<const D: usize> Side<D> {
    fn is_parallel(&self, direction: &Point<D>) -> bool {
        direction.dot(&self.normal).abs() <= COPLANAR * direction.norm()
    }

    fn is(&self, other: &Self) -> bool {
        let offset = other.point - self.point;
        (self.normal - other.normal).norm() <= COPLANAR
            && offset.dot(&self.normal).abs() <= COPLANAR * (offset.norm() + self.size)
    }
}

impl<const D: usize> Mesh<D> {
    fn side_of(&self, face: &Face) -> Side<D> {
        let simplex = &self.simplices[face.simplex];
        Side {
            point: simplex.face_centre(face.opposite),
            normal: simplex.outward_normal(face.opposite),
            size: simplex.size,
        }
    }

    /// Each flat side with its faces.
    pub(crate) fn flat_sides(&self) -> Vec<(Side<D>, Vec<Face>)> {
        let mut sides: Vec<(Side<D>, Vec<Face>)> = Vec::new();
        for face in self.boundary_faces().iter().filter(|face| self.round_at(face).is_none()) {
            let own = self.side_of(face);
            match sides.iter_mut().find(|(side, _)| side.is(&own)) {
                Some((_, faces)) => faces.push(*face),
                None => sides.push((own, vec![*face])),
            }
        }
        sides
    }

    /// The mesh with a layer of prisms along a side, or `None` if there is no room for one.
    ///
    /// The side's vertices move inside by `share` of the way to their neighbours, and copies stay
    /// behind. Unlike cutting the simplices at the side, this adds only D simplices for each face.
    pub(crate) fn layered(&self, side: &Side<D>, share: f64) -> Option<Self> {
        let (faces, others): (Vec<Face>, Vec<Face>) =
            self.boundary_faces().iter().partition(|face| side.is(&self.side_of(face)));
        let mut is_on_side = vec![false; self.vertices.len()];
        faces.iter().flat_map(|face| self.face_vertices(face)).for_each(|vertex| is_on_side[vertex] = true);
        let mut walls = vec![Vec::new(); self.vertices.len()];
        for face in &others {
            self.face_vertices(face).for_each(|vertex| walls[vertex].push(self.side_of(face)));
        }

        // A vertex that is on other sides too may only slide along them.
        let mut ways = vec![(Point::zeros(), 0.0); self.vertices.len()];
        for corners in self.elements() {
            for (&from, &to) in corners.iter().flat_map(|from| corners.iter().map(move |to| (from, to))) {
                let way = self.vertices[to] - self.vertices[from];
                let leads_inside = !side.is_parallel(&way) && way.dot(&side.normal) < 0.0;
                if is_on_side[from] && leads_inside && walls[from].iter().all(|wall| wall.is_parallel(&way)) {
                    ways[from] = (ways[from].0 + way, ways[from].1 + 1.0);
                }
            }
        }
        let moves: Vec<_> = ways.iter().map(|&(sum, count)| (count > 0.0).then(|| sum * (share / count))).collect();
        if moves.iter().all(Option::is_none) {
            return None;
        }
        let layered = self.with_prisms(&faces, &moves).ok()?;
        // Simplices that have turned over would cover some of the domain twice.
        ((layered.volume() / self.volume() - 1.0).abs() < 1e-6).then_some(layered)
    }

    fn with_prisms(&self, faces: &[Face], moves: &[Option<Point<D>>]) -> Result<Self> {
        let (mut vertices, mut copies) = (self.vertices.clone(), vec![None; self.vertices.len()]);
        let mut parents = Vec::new();
        for (vertex, way) in moves.iter().enumerate().filter_map(|(vertex, way)| Some((vertex, (*way)?))) {
            copies[vertex] = Some(vertices.len());
            vertices.push(self.vertices[vertex]);
            vertices[vertex] += way;
            parents.push([vertex; 2]);
        }
        let mut simplices: Vec<Vec<usize>> = self.elements().map(<[usize]>::to_vec).collect();
        for face in faces {
            // Lifting one corner after another, in the order of their numbers, cuts neighbours alike.
            let mut front: Vec<usize> = self.face_vertices(face).collect();
            for corner in 0..D {
                if let Some(copy) = copies[front[corner]] {
                    simplices.push([&front[..], &[copy]].concat());
                    front[corner] = copy;
                }
            }
        }
        self.derived(vertices, simplices, &parents)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Matrix;
    use proptest::prelude::*;

    /// Also passes the simplices through the checks of [`Mesh::new`].
    fn volume_and_surface(mesh: &Mesh<3>) -> [f64; 2] {
        let mesh = Mesh::new(mesh.vertices.clone(), mesh.elements()).unwrap();
        let area = |face: &Face| mesh.simplices[face.simplex].face_area(face.opposite);
        [mesh.volume(), mesh.boundary_faces().iter().map(area).sum()]
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(16))]

        #[test]
        fn layers_and_grading_keep_the_domain_and_a_conforming_mesh(
            entries in prop::array::uniform9(-0.3..0.3),
            split in prop::collection::vec(0..48_usize, 0..4),
        ) {
            let (cube, matrix) = (Mesh::unit_cube(2).refined(&split).unwrap(), Matrix::<3>::from_row_slice(&entries));
            let first = Mesh::new(cube.vertices.iter().map(|point| point + matrix * point).collect(), cube.elements()).unwrap();
            let sides = first.flat_sides();
            prop_assert_eq!(sides.len(), 6);
            let mut mesh = first.clone();
            for (side, _) in &sides {
                let faces = mesh.flat_sides().into_iter().find(|own| own.0.is(side)).unwrap().1.len();
                let layered = mesh.layered(side, 0.08).unwrap();
                prop_assert_eq!(layered.simplex_count(), mesh.simplex_count() + 3 * faces);
                mesh = layered;
            }
            for own in [mesh, first.graded_towards([0, 1], 0.3).unwrap()] {
                let (found, expected) = (volume_and_surface(&own), volume_and_surface(&first));
                prop_assert!(own.simplex_count() > first.simplex_count());
                prop_assert!((found[0] - expected[0]).abs() + (found[1] - expected[1]).abs() < 1e-12);
            }
        }
    }
}
