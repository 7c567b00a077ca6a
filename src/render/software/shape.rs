//! The surface of a solid that has empty parts or tears.

use super::frame::{Frame, MovingPoint};
use super::level_set::level_set;
use super::raster::Surfaces;
use super::solid::{CUT_SURFACE, add_clipped, light};
use crate::numerics::geometry::{cell_corners, flatten, is_on_side, unflatten};
use crate::numerics::parallel;
use crate::render::scene::{Cutout, Position};

/// The presence on the surface, at the start and the end. It is under a half so that a sheet one cell
/// thick shows, and falls so that pieces meet without a groove.
const LEVELS: [f32; 2] = [0.4, 0.1];
/// The height of a node beside a tear. It is so great that the surface stays at the next node.
const TORN: f32 = 30.0;
/// A gap narrower than this many of the source's cells is not opened.
const NARROWEST_GAP: f32 = 3.0;

pub fn surface(frame: &Frame, cutout: &Cutout) -> Surfaces {
    let (shape, heights) = (frame.mesh.shape, heights(frame, cutout));
    let height = |node| heights[flatten(node, shape)];
    let point = |node| MovingPoint { height: height(node), normal: normal(frame, &heights, node), ..frame.at(node) };
    let mut surfaces = Surfaces::default();
    for polygon in level_set(shape, height, point) {
        let lit =
            |corner: &MovingPoint| (frame.vertex(corner, light(frame, &corner.normal)), corner.place.z - frame.depth);
        add_clipped(&mut surfaces, polygon.corners().iter().map(lit), 0);
    }
    if frame.depth.is_finite() {
        let light = light(frame, &Position::z());
        let point = |node| MovingPoint { height: height(node), ..frame.at(node) };
        for polygon in level_set(shape, |node| frame.place(node).z - frame.depth, point) {
            add_clipped(
                &mut surfaces,
                polygon.corners().iter().map(|corner| (frame.vertex(corner, light), corner.height)),
                CUT_SURFACE,
            );
        }
    }
    surfaces
}

/// At each node, negative inside the solid and positive outside.
fn heights(frame: &Frame, cutout: &Cutout) -> Vec<f32> {
    let (mesh, shape) = (frame.mesh, frame.mesh.shape);
    let level = LEVELS[0] + frame.time * (LEVELS[1] - LEVELS[0]);
    let height = |(node, presence): (usize, &f32)| {
        // The surface closes along the box's sides.
        if is_on_side(node, shape) { (level - presence).max(1e-3) } else { level - presence }
    };
    let mut heights: Vec<f32> = cutout.presence.iter().enumerate().map(height).collect();

    let cells = shape.map(|count| count - 1);
    let corners = |cell: usize| cell_corners(cell, shape);
    let is_torn = |cell: usize| {
        let corners = corners(cell);
        let spans_gap = |bits: usize| {
            let [from, to] = [corners[bits], corners[7 - bits]];
            let side = (mesh.before[to] - mesh.before[from]).amax();
            frame.time * (mesh.after[to] - mesh.after[from]).norm() > NARROWEST_GAP * side
                && cutout.target_cover(&mesh.after[from].lerp(&mesh.after[to], 0.5)) == 0.0
        };
        corners.iter().any(|&node| heights[node] < 0.0) && (0..4).any(spans_gap)
    };
    let torn = parallel::map(cells.iter().product(), 4096, is_torn);
    (0..torn.len()).filter(|&cell| torn[cell]).flat_map(corners).for_each(|node| heights[node] = TORN);
    heights
}

/// The gradient of the height, smoothed over the nodes around, and carried by the motion.
fn normal(frame: &Frame, heights: &[f32], node: [usize; 3]) -> Position {
    let shape = frame.mesh.shape;
    let mut gradient = Position::zeros();
    for offset in (0..27).map(|index| unflatten(index, [3; 3])) {
        let other = [0, 1, 2].map(|axis| (node[axis] + offset[axis]).saturating_sub(1).min(shape[axis] - 1));
        let direction = Position::from(offset.map(|offset| offset as f32 - 1.0));
        gradient += direction * (heights[flatten(other, shape)].min(LEVELS[0]) / (1.0 + direction.norm_squared()));
    }
    let steps = [0, 1, 2].map(|axis| frame.step(node, axis));
    let carried: Position =
        (0..3).map(|axis| steps[(axis + 1) % 3].cross(&steps[(axis + 2) % 3]) * gradient[axis]).sum();
    // Beside a tear the steps are not the surface's.
    let is_torn = heights[flatten(node, shape)] == TORN;
    (if is_torn { gradient } else { carried }).try_normalize(0.0).unwrap_or_default()
}
