//! The overlays of a flat picture.

use super::curves::{self, Curve, Detail, Sheet, Spot};
use super::{Lines, Motion, Overlay, SolversCells, WHITE};
use crate::render::scene::Position;

const DETAIL: Detail = Detail { grid_lines: 8, pieces: 128, contour_nodes: 65 };
const SPACING: f32 = 0.2;
const CIRCLE_RADIUS: f32 = 0.045;
/// Derivatives are taken over this share of the box's side, in each direction.
const DIFFERENCE_STEP: f32 = 1.0 / 128.0;

impl Sheet for Motion<'_> {
    fn half_sides(&self) -> Spot {
        Motion::half_sides(self).xy()
    }

    fn place(&self, point: Spot) -> Spot {
        self.seen(&point.push(0.0))
    }

    fn shows(&self, point: Spot) -> bool {
        self.has_mass(&point.push(0.0))
    }

    fn potential(&self, point: Spot) -> f32 {
        Motion::potential(self, &point.push(0.0))
    }
}

fn ellipse(motion: &Motion, point: &Position) -> Curve {
    let [across, up] = [0, 1].map(|axis| {
        let step = Position::ith(axis, 2.0 * motion.half_sides()[axis] * DIFFERENCE_STEP);
        (motion.seen(&(point + step)) - motion.seen(&(point - step))) / (2.0 * step[axis])
    });
    let middle = motion.seen(point);
    curves::circle(Spot::zeros(), CIRCLE_RADIUS, 24).iter().map(|own| middle + across * own.x + up * own.y).collect()
}

pub fn lines(overlay: Overlay, motion: &Motion, cells: &SolversCells) -> Vec<Lines> {
    let at_points = |curve: &dyn Fn(&Position) -> Curve| motion.spread(SPACING).iter().map(curve).collect();
    match overlay {
        Overlay::Grid => vec![overlay.lines(1.0, curves::grid(motion, &DETAIL))],
        Overlay::Arrows => {
            vec![overlay.lines(1.5, at_points(&|point| curves::arrow(point.xy(), motion.arrow_head(point))))]
        }
        Overlay::Ellipses => vec![overlay.lines(1.5, at_points(&|point| ellipse(motion, point)))],
        Overlay::Contours => vec![overlay.lines(1.5, curves::contours(motion, &DETAIL))],
        Overlay::Mesh => {
            let pieces = if cells.edges.len() > 100 { 12 } else { 96 };
            let edges = cells.edges.iter().flat_map(|[from, to]| curves::carried(motion, from.xy(), to.xy(), pieces));
            let dots = cells.points.iter().map(|point| vec![motion.seen(point); 2]);
            vec![overlay.lines(1.0, edges.collect()), Lines::new("points", WHITE, 1.2, dots.collect())]
        }
    }
}
