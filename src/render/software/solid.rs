//! The visible surfaces of a carried box.

use super::frame::{Frame, grid_triangles};
use super::level_set::level_set;
use super::raster::{Surfaces, Vertex};
use crate::numerics::geometry::flatten;
use crate::render::scene::Position;

pub const CUT_SURFACE: u8 = 6;
/// As shares of the potential's range.
const LEVELS: [f32; 5] = [0.03, 0.12, 0.27, 0.48, 0.75];

/// The six sides, and the face that the cut lays open.
pub fn outside(frame: &Frame) -> Surfaces {
    let mut surfaces = Surfaces::default();
    (0..6).for_each(|side| add_side(&mut surfaces, frame, side));
    if frame.depth.is_finite() {
        let light = light(frame, &Position::z());
        for polygon in level_set(frame.mesh.shape, |node| frame.place(node).z - frame.depth, |node| frame.at(node)) {
            add_polygon(&mut surfaces, polygon.corners().iter().map(|corner| frame.vertex(corner, light)), CUT_SURFACE);
        }
    }
    surfaces
}

/// Nested surfaces on which the potential is constant.
pub fn level_surfaces(frame: &Frame) -> Surfaces {
    let mut surfaces = Surfaces::default();
    for (surface, level) in (0..).zip(LEVELS) {
        let height = |node| frame.mesh.potential[flatten(node, frame.mesh.shape)] - level;
        for polygon in level_set(frame.mesh.shape, height, |node| frame.at(node)) {
            let corners = polygon.corners();
            let normal =
                (corners[2].place - corners[0].place).cross(&(corners[corners.len() - 1].place - corners[1].place));
            let light = light(frame, &(normal * (frame.rotation * normal).z.signum()));
            add_clipped(
                &mut surfaces,
                corners.iter().map(|corner| (frame.vertex(corner, light), corner.place.z - frame.depth)),
                surface,
            );
        }
    }
    surfaces
}

/// Gentle, so that the picture's colours stay recognisable.
pub fn light(frame: &Frame, normal: &Position) -> f32 {
    let facing =
        (frame.rotation * normal).try_normalize(0.0).map_or(1.0, |normal| normal.dot(&Position::new(-0.36, 0.48, 0.8)));
    0.62 + 0.38 * facing.max(-0.3)
}

fn add_polygon(surfaces: &mut Surfaces, corners: impl Iterator<Item = Vertex>, surface: u8) {
    let first = surfaces.vertices.len() as u32;
    surfaces.vertices.extend(corners);
    surfaces
        .triangles
        .extend((first + 2..surfaces.vertices.len() as u32).map(|last| ([first, last - 1, last], surface)));
}

/// Adds the part of a polygon where the corners' heights are not positive.
pub fn add_clipped(surfaces: &mut Surfaces, corners: impl Iterator<Item = (Vertex, f32)> + Clone, surface: u8) {
    let kept_of_edge = |((from, low), (to, high)): ((Vertex, f32), (Vertex, f32))| {
        let crossing = ((low > 0.0) != (high > 0.0)).then(|| {
            let share = low / (low - high);
            Vertex {
                screen: from.screen.lerp(&to.screen, share),
                attributes: from.attributes.lerp(&to.attributes, share),
            }
        });
        (low <= 0.0).then_some(from).into_iter().chain(crossing)
    };
    add_polygon(surfaces, corners.clone().zip(corners.cycle().skip(1)).flat_map(kept_of_edge), surface);
}

fn add_side(surfaces: &mut Surfaces, frame: &Frame, side: u8) {
    let (normal, is_upper, shape) = (usize::from(side / 2), side % 2 == 1, frame.mesh.shape);
    let (across, up) = ((normal + 1) % 3, (normal + 2) % 3);
    let lit = |index: usize| {
        let mut node = [if is_upper { shape[normal] - 1 } else { 0 }; 3];
        (node[across], node[up]) = (index % shape[across], index / shape[across]);
        let (point, outward) = (
            frame.at(node),
            frame.tangent(node, across).cross(&frame.tangent(node, up)) * if is_upper { 1.0 } else { -1.0 },
        );
        (frame.vertex(&point, light(frame, &outward)), point.place.z - frame.depth)
    };
    let vertices: Vec<_> = (0..shape[across] * shape[up]).map(lit).collect();
    let first = surfaces.vertices.len();
    surfaces.vertices.extend(vertices.iter().map(|vertex| vertex.0));
    for corners in grid_triangles(shape[across], shape[up]) {
        if corners.iter().all(|&corner| vertices[corner].1 <= 0.0) {
            surfaces.triangles.push((corners.map(|corner| (first + corner) as u32), side));
        } else {
            add_clipped(surfaces, corners.into_iter().map(|corner| vertices[corner]), side);
        }
    }
}
