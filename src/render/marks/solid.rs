//! The overlays of a solid. Grid, contours and mesh lie on the faces in view, and arrows and ellipses float in the body.

use nalgebra::Matrix2;

use super::curves::{self, Curve, Detail, Sheet, Spot};
use super::{Lines, Motion, Overlay, SolversCells};
use crate::render::scene::Position;

const STEP: f32 = 0.03;
const BALL_RADIUS: f32 = 0.1;
const FLOATING_SPACING: f32 = 0.5;
const DETAIL: Detail = Detail { grid_lines: 4, pieces: 20, contour_nodes: 25 };

/// One of the box's six.
struct Side<'a> {
    motion: &'a Motion<'a>,
    /// The axis that it lies across, at the end with this sign.
    normal: usize,
    sign: f32,
}

impl Side<'_> {
    /// Those that run along it, anticlockwise as seen from outside.
    fn axes(&self) -> [usize; 2] {
        if self.sign > 0.0 { [1, 2] } else { [2, 1] }.map(|offset| (self.normal + offset) % 3)
    }

    fn along(&self, point: &Position) -> Spot {
        self.axes().map(|axis| point[axis]).into()
    }

    fn holds(&self, point: &Position) -> bool {
        (point[self.normal] - self.sign * self.motion.half_sides()[self.normal]).abs() < 1e-5
    }

    fn source(&self, point: Spot) -> Position {
        let (mut source, [across, up]) = (self.motion.half_sides() * self.sign, self.axes());
        [source[across], source[up]] = point.into();
        source
    }
}

impl Sheet for Side<'_> {
    fn half_sides(&self) -> Spot {
        self.along(&self.motion.half_sides())
    }

    fn place(&self, point: Spot) -> Spot {
        self.motion.seen(&self.source(point))
    }

    fn shows(&self, point: Spot) -> bool {
        let (motion, source) = (self.motion, self.source(point));
        let tangent = |way: Spot| self.place(point + way * STEP) - self.place(point - way * STEP);
        motion.section.is_none_or(|z| motion.place(&source).z <= z)
            && motion.has_mass(&source)
            && tangent(Spot::x()).perp(&tangent(Spot::y())) > 0.0
    }

    fn potential(&self, point: Spot) -> f32 {
        self.motion.potential(&self.source(point))
    }
}

/// The plane at a z, by the x and y of the points that are in it. Along each column, z only grows.
struct Face<'a>(&'a Motion<'a>, f32);

impl Face<'_> {
    fn source(&self, point: Spot) -> Position {
        let Self(motion, z) = *self;
        let halved =
            |along: f32, step: f32| if motion.place(&point.push(along)).z > z { along - step } else { along + step };
        point.push((1..=8).map(|halvings| 0.5_f32.powi(halvings)).fold(0.0, halved))
    }
}

impl Sheet for Face<'_> {
    fn half_sides(&self) -> Spot {
        self.0.half_sides().xy()
    }

    fn place(&self, point: Spot) -> Spot {
        self.0.project(&self.0.place(&self.source(point)).xy().push(self.1))
    }

    fn shows(&self, point: Spot) -> bool {
        let source = self.source(point);
        source.z.abs() < 0.995 && self.0.has_mass(&source)
    }

    fn potential(&self, point: Spot) -> f32 {
        self.0.potential(&self.source(point))
    }
}

fn sides<'a>(motion: &'a Motion) -> impl Iterator<Item = Side<'a>> {
    (0..3).flat_map(move |normal| [-1.0, 1.0].map(|sign| Side { motion, normal, sign }))
}

fn on_sheets(motion: &Motion, curves: fn(&dyn Sheet, &Detail) -> Vec<Curve>) -> Vec<Curve> {
    let on_face = |z: f32| curves(&Face(motion, z), &DETAIL);
    // A shape has hardly any of the box's sides.
    if motion.has_gaps {
        return on_face(motion.section.unwrap_or(0.0));
    }
    let open = motion.section.filter(|_| motion.camera.seen(&Position::z()).z > 0.0);
    sides(motion).flat_map(|side| curves(&side, &DETAIL)).chain(open.into_iter().flat_map(on_face)).collect()
}

fn mesh(motion: &Motion, edges: &[[Position; 2]]) -> Vec<Curve> {
    let mut lines = Vec::new();
    for side in sides(motion) {
        for [from, to] in edges.iter().filter(|ends| ends.iter().all(|end| side.holds(end))) {
            let pieces = (8.0 * (to - from).norm()).ceil() as usize;
            lines.extend(curves::carried(&side, side.along(from), side.along(to), pieces));
        }
    }
    lines
}

/// The outline of what a small ball becomes: the image of a circle under the root of M·Mᵀ, where M projects it.
fn ellipse(motion: &Motion, point: &Position, radius: f32) -> Curve {
    let column = |axis: usize| {
        let step = Position::ith(axis, STEP);
        (motion.seen(&(point + step)) - motion.seen(&(point - step))) / (2.0 * STEP)
    };
    let square: Matrix2<f32> = (0..3).map(column).map(|own| own * own.transpose()).sum();
    let width = square.m11.sqrt().max(1e-9);
    let shear = square.m12 / width;
    let root = Matrix2::new(width, 0.0, shear, (square.m22 - shear * shear).max(0.0).sqrt());
    let middle = motion.seen(point);
    curves::circle(Spot::zeros(), radius, 24).iter().map(|own| middle + root * own).collect()
}

pub fn lines(overlay: Overlay, motion: &Motion, cells: &SolversCells) -> Vec<Lines> {
    let scale = if motion.has_gaps { 0.5 } else { 1.0 };
    let floating = |curve: &dyn Fn(&Position) -> Curve| {
        let mut points = motion.spread(scale * FLOATING_SPACING);
        points.retain(|point| motion.place(point).z <= motion.depth);
        let (near, far): (Vec<_>, Vec<_>) = points.iter().partition(|point| motion.camera.seen(point).z > 0.0);
        // Those in the far half are thinner, which gives the eye their depth.
        [(0.6, far), (1.5, near)].map(|(width, own)| overlay.lines(width, own.iter().map(curve).collect())).into()
    };
    match overlay {
        Overlay::Grid => vec![overlay.lines(1.0, on_sheets(motion, curves::grid))],
        Overlay::Contours => vec![overlay.lines(1.5, on_sheets(motion, curves::contours))],
        Overlay::Mesh => vec![overlay.lines(1.0, mesh(motion, &cells.edges))],
        Overlay::Arrows => floating(&|point| curves::arrow(motion.project(point), motion.arrow_head(point))),
        Overlay::Ellipses => floating(&|point| ellipse(motion, point, scale * BALL_RADIUS)),
    }
}
