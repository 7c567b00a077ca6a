//! The visible surfaces of a carried box.

use super::frame::{Frame, grid_triangles};
use super::level_set::{Polygon, level_set};
use super::raster::{GLEAM, LIGHT, Surfaces, Vertex};
use crate::numerics::geometry::flatten;
use crate::render::Fill;
use crate::render::scene::{LEVELS, Position};

pub const CUT_SURFACE: u8 = 6;

/// Towards the lamp, as the viewer sees it.
const LAMP: Position = Position::new(-0.36, 0.48, 0.8);

/// For each side, the directions of a picture's right and top there. From outside, none is a mirror image.
const UPRIGHT: [[[f32; 3]; 2]; 6] = [
    [[0.0, 0.0, 1.0], [0.0, 1.0, 0.0]],
    [[0.0, 0.0, -1.0], [0.0, 1.0, 0.0]],
    [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]],
    [[1.0, 0.0, 0.0], [0.0, 0.0, -1.0]],
    [[-1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
];

/// The six sides, and the face that the cut lays open.
pub fn outside(frame: &Frame) -> Surfaces {
    let lighting: Lighting = if frame.fill == Fill::Faces { &polished } else { &|normal| [light_of_seen(normal), 0.0] };
    let mut surfaces = sides(frame, &|place| place.z - frame.depth, lighting);
    if frame.depth.is_finite() {
        let light = light(frame, &Position::z());
        for polygon in level_set(frame.mesh.shape, |node| frame.place(node).z - frame.depth, |node| frame.at(node)) {
            add_polygon(&mut surfaces, polygon.corners().iter().map(|corner| frame.vertex(corner, light)), CUT_SURFACE);
        }
    }
    surfaces
}

/// The sides that face away, lit from within.
pub fn far_walls(frame: &Frame) -> Surfaces {
    facing(sides(frame, &|place| place.z - frame.depth, &|normal| [light_of_seen(&-normal), 0.0]), -1.0)
}

/// The sides that face the viewer, from a z up to the cut. `light` gets their normal as it is seen.
pub fn near_walls(frame: &Frame, from: f32, light: fn(&Position) -> f32) -> Surfaces {
    facing(sides(frame, &|place| (place.z - frame.depth).max(from - place.z), &|normal| [light(normal), 0.0]), 1.0)
}

/// Keeps the triangles that face the viewer, or for a sign of −1 the others.
fn facing(mut surfaces: Surfaces, sign: f32) -> Surfaces {
    let Surfaces { vertices, triangles } = &mut surfaces;
    triangles.retain(|(corners, side)| {
        let [first, second, third] = corners.map(|corner| vertices[corner as usize].screen);
        // Rows run downwards, and the triangles of a lower side wind the other way.
        (second - first).cross(&(third - first)).z * if side % 2 == 1 { -sign } else { sign } > 0.0
    });
    surfaces
}

pub fn level_polygons(frame: &Frame, level: f32) -> Vec<Polygon> {
    level_set(
        frame.mesh.shape,
        |node| frame.mesh.potential[flatten(node, frame.mesh.shape)] - level,
        |node| frame.at(node),
    )
}

/// Nested surfaces on which the potential is constant.
pub fn level_surfaces(frame: &Frame) -> Surfaces {
    let mut surfaces = Surfaces::default();
    for (surface, level) in (0..).zip(LEVELS) {
        for polygon in level_polygons(frame, level) {
            let corners = polygon.corners();
            let normal =
                (corners[2].place - corners[0].place).cross(&(corners[corners.len() - 1].place - corners[1].place));
            let light = light(frame, &(normal * (frame.camera.rotation * normal).z.signum()));
            add_clipped(
                &mut surfaces,
                corners.iter().map(|corner| (frame.vertex(corner, light), corner.place.z - frame.depth)),
                surface,
            );
        }
    }
    surfaces
}

fn seen(frame: &Frame, normal: &Position) -> Position {
    (frame.camera.rotation * normal).try_normalize(0.0).unwrap_or(LAMP)
}

pub fn light(frame: &Frame, normal: &Position) -> f32 {
    light_of_seen(&seen(frame, normal))
}

/// Gentle, so that the picture's colours stay recognisable.
pub fn light_of_seen(normal: &Position) -> f32 {
    0.62 + 0.38 * normal.dot(&LAMP).max(-0.3)
}

/// The share of white that the lamp's reflection adds.
pub fn gleam(normal: &Position) -> f32 {
    0.3 * normal.dot(&LAMP).max(0.0).powi(60)
}

/// The light and the gleam on a body that is only seen from outside. Its deeper shade makes a ball look round.
fn polished(normal: &Position) -> [f32; 2] {
    let facing = normal.dot(&LAMP);
    let halfway = normal.dot(&(LAMP + Position::z()).normalize()).max(0.0);
    [0.5 + 0.68 * facing.max(0.3 * facing), 0.24 * halfway.powi(70)]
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

/// Gives a number for a place.
type Height<'a> = &'a dyn Fn(&Position) -> f32;
/// Gives the light and the gleam for a normal, as that is seen.
type Lighting<'a> = &'a dyn Fn(&Position) -> [f32; 2];

/// The parts of the six sides where the height is not positive.
fn sides(frame: &Frame, height: Height, light: Lighting) -> Surfaces {
    let mut surfaces = Surfaces::default();
    (0..6).for_each(|side| add_side(&mut surfaces, frame, side, height, light));
    surfaces
}

fn add_side(surfaces: &mut Surfaces, frame: &Frame, side: u8, height: Height, light: Lighting) {
    let (normal, is_upper, shape) = (usize::from(side / 2), side % 2 == 1, frame.mesh.shape);
    let (across, up) = ((normal + 1) % 3, (normal + 2) % 3);
    let lit = |index: usize| {
        let mut node = [if is_upper { shape[normal] - 1 } else { 0 }; 3];
        (node[across], node[up]) = (index % shape[across], index / shape[across]);
        let (point, outward) = (
            frame.at(node),
            frame.tangent(node, across).cross(&frame.tangent(node, up)) * if is_upper { 1.0 } else { -1.0 },
        );
        let mut vertex = frame.vertex(&point, 0.0);
        [vertex.attributes[LIGHT], vertex.attributes[GLEAM]] = light(&seen(frame, &outward));
        if frame.fill == Fill::Faces {
            let in_box = point.source.component_div(&frame.mesh.half_sides());
            let [right, top] = UPRIGHT[usize::from(side)].map(|direction| Position::from(direction).dot(&in_box));
            [vertex.attributes[0], vertex.attributes[1]] = [(1.0 + right) / 2.0, (1.0 - top) / 2.0];
        }
        (vertex, height(&point.place))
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
