//! The visible surface of a carried box: its six sides, and the face that a cut lays open.

use rayon::prelude::*;

use super::raster::{Scene, Vertex};
use super::sampled_map::{Carried, Frame, Position, grid_triangles};
use crate::geometry::axis_orders;

const CUT_SURFACE: u8 = 6;

/// `cut` is the share of z from 1 down to −1 that is taken away.
pub fn scene(frame: &Frame, cut: f32) -> Scene {
    let depth = if cut > 0.0 { 1.0 - 2.0 * cut } else { f32::INFINITY };
    let mut scene = Scene::default();
    (0..6).for_each(|side| add_side(&mut scene, frame, side, depth));
    if cut > 0.0 {
        let light = light(frame, &Position::z());
        for polygon in level_set(frame, |point| point.place.z - depth) {
            add_polygon(&mut scene, polygon.corners().iter().map(|corner| frame.vertex(corner, light)), CUT_SURFACE);
        }
    }
    scene
}

/// Gentle, so that the picture's colours stay recognisable.
fn light(frame: &Frame, normal: &Position) -> f32 {
    let facing =
        (frame.rotation * normal).try_normalize(0.0).map_or(1.0, |normal| normal.dot(&Position::new(-0.36, 0.48, 0.8)));
    0.62 + 0.38 * facing.max(-0.3)
}

fn add_polygon(scene: &mut Scene, corners: impl Iterator<Item = Vertex>, surface: u8) {
    let first = scene.vertices.len() as u32;
    scene.vertices.extend(corners);
    scene.triangles.extend((first + 2..scene.vertices.len() as u32).map(|last| ([first, last - 1, last], surface)));
}

fn add_side(scene: &mut Scene, frame: &Frame, side: u8, depth: f32) {
    let (normal, is_upper, shape) = (usize::from(side / 2), side % 2 == 1, frame.map.shape);
    let (across, up) = ((normal + 1) % 3, (normal + 2) % 3);
    let (columns, rows) = (shape[across], shape[up]);
    let at = |column: usize, row: usize| {
        let mut node = [if is_upper { shape[normal] - 1 } else { 0 }; 3];
        (node[across], node[up]) = (column.min(columns - 1), row.min(rows - 1));
        frame.at(node)
    };
    let lit = |index: usize| {
        let (column, row) = (index % columns, index / columns);
        let tangents = [
            at(column + 1, row).place - at(column.saturating_sub(1), row).place,
            at(column, row + 1).place - at(column, row.saturating_sub(1)).place,
        ];
        let (point, outward) = (at(column, row), tangents[0].cross(&tangents[1]) * if is_upper { 1.0 } else { -1.0 });
        (frame.vertex(&point, light(frame, &outward)), point.place.z - depth)
    };
    let (vertices, heights): (Vec<_>, Vec<_>) = (0..columns * rows).map(lit).unzip();
    let first = scene.vertices.len();
    scene.vertices.extend(&vertices);

    for corners in grid_triangles(columns, rows) {
        if corners.iter().all(|&corner| heights[corner] <= 0.0) {
            scene.triangles.push((corners.map(|corner| (first + corner) as u32), side));
            continue;
        }
        let kept_of_edge = |edge: usize| {
            let (from, to) = (corners[edge], corners[(edge + 1) % 3]);
            let crossing = ((heights[from] > 0.0) != (heights[to] > 0.0)).then(|| {
                let (share, from, to) = (heights[from] / (heights[from] - heights[to]), vertices[from], vertices[to]);
                Vertex {
                    screen: from.screen.lerp(&to.screen, share),
                    attributes: from.attributes.lerp(&to.attributes, share),
                }
            });
            (heights[from] <= 0.0).then_some(vertices[from]).into_iter().chain(crossing)
        };
        add_polygon(scene, (0..3).flat_map(kept_of_edge), side);
    }
}

/// A triangle or a quadrilateral.
struct Polygon {
    corners: [Carried; 4],
    count: usize,
}

impl Polygon {
    fn corners(&self) -> &[Carried] {
        &self.corners[..self.count]
    }
}

/// Where `height` is zero, by marching tetrahedra. They cut the sides as `grid_triangles` does.
fn level_set(frame: &Frame, height: impl Fn(&Carried) -> f32 + Sync) -> Vec<Polygon> {
    let ([columns, rows, layers], orders) = (frame.map.shape, axis_orders::<3>());
    let of_layer = |layer: usize| {
        let heights = [layer, layer + 1].map(|layer| {
            (0..columns * rows)
                .map(|index| height(&frame.at([index % columns, index / columns, layer])))
                .collect::<Vec<_>>()
        });
        let mut polygons = Vec::new();
        for (column, row) in (0..rows - 1).flat_map(|row| (0..columns - 1).map(move |column| (column, row))) {
            // A corner's bits are its offsets along the axes.
            let cell: [f32; 8] =
                std::array::from_fn(|bits| heights[bits >> 2][(row + (bits >> 1 & 1)) * columns + column + (bits & 1)]);
            if cell.iter().all(|&height| (height > 0.0) == (cell[0] > 0.0)) {
                continue;
            }
            let corner =
                |bits: usize| (frame.at([column + (bits & 1), row + (bits >> 1 & 1), layer + (bits >> 2)]), cell[bits]);
            polygons.extend(orders.iter().filter_map(|[first, second, _]| {
                slice_tetrahedron([0, 1 << first, 1 << first | 1 << second, 7].map(corner))
            }));
        }
        polygons
    };
    (0..layers - 1).into_par_iter().flat_map_iter(of_layer).collect()
}

fn slice_tetrahedron(mut corners: [(Carried, f32); 4]) -> Option<Polygon> {
    corners.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (edges, count) = match corners.partition_point(|corner| corner.1 <= 0.0) {
        1 => ([(0, 1), (0, 2), (0, 3), (0, 3)], 3),
        2 => ([(0, 2), (0, 3), (1, 3), (1, 2)], 4),
        3 => ([(0, 3), (1, 3), (2, 3), (2, 3)], 3),
        _ => return None,
    };
    let crossing = |(below, above): (usize, usize)| {
        let ((from, low), (to, high)) = (corners[below], corners[above]);
        let share = low / (low - high);
        Carried { source: from.source.lerp(&to.source, share), place: from.place.lerp(&to.place, share) }
    };
    Some(Polygon { corners: edges.map(crossing), count })
}
