//! The curves that overlays are made of.

use std::f32::consts::TAU;

use nalgebra::Vector2;

use crate::render::scene::Position;

/// A point of the frame, or of a sheet.
pub type Spot = Vector2<f32>;
pub type Curve = Vec<Spot>;

/// A piece that grows this many times longer than those beside it spans a tear.
const TEAR: f32 = 6.0;
const CONTOUR_STEP: f32 = 1.0 / 14.0;

/// The lines of the grid to a unit of length, the pieces of each, and the nodes along a side that contours are found on.
pub struct Detail {
    pub grid_lines: i32,
    pub pieces: usize,
    pub contour_nodes: usize,
}

/// A rectangle of the source, as it is seen at one time.
pub trait Sheet {
    fn half_sides(&self) -> Spot;
    fn place(&self, point: Spot) -> Spot;
    fn shows(&self, point: Spot) -> bool;
    /// u, from 0 to 1.
    fn potential(&self, point: Spot) -> f32;
}

pub fn circle(middle: Spot, radius: f32, corners: usize) -> Curve {
    let corner = |number: usize| (TAU * number as f32 / corners as f32).sin_cos();
    (0..=corners).map(corner).map(|(sine, cosine)| middle + Spot::new(cosine, sine) * radius).collect()
}

pub fn dashes(curve: &[Spot]) -> Vec<Curve> {
    curve.chunks_exact(2).map(<[Spot]>::to_vec).collect()
}

pub fn arrow(from: Spot, to: Spot) -> Curve {
    let way = to - from;
    let barb = |side: f32| to - (way + Spot::new(way.y, -way.x) * side) * (0.03 / way.norm()).min(0.4);
    vec![from, to, barb(0.5), to, barb(-0.5)]
}

/// Of a box or, without depth, of a rectangle.
pub fn box_edges(half_sides: &Position, pieces: usize, seen: impl Fn(&Position) -> Spot) -> Vec<Curve> {
    let corner =
        |bits: usize| Position::from_fn(|axis, _| half_sides[axis] * if bits >> axis & 1 == 1 { 1.0 } else { -1.0 });
    let axes = if half_sides.z > 0.0 { 3 } else { 2 };
    let ends = (0..1 << axes).flat_map(|bits| (0..axes).map(move |axis| [bits, bits | 1 << axis]));
    let edge = |[from, to]: [usize; 2]| {
        (0..=pieces).map(|end| seen(&corner(from).lerp(&corner(to), end as f32 / pieces as f32))).collect()
    };
    ends.filter(|[from, to]| from != to).map(edge).collect()
}

/// A straight line's image, which breaks where the source is empty and where the map tears.
pub fn carried(sheet: &dyn Sheet, from: Spot, to: Spot, pieces: usize) -> Vec<Curve> {
    let along = |end: f32| from.lerp(&to, end / pieces as f32);
    let ends: Curve = (0..=pieces).map(|end| sheet.place(along(end as f32))).collect();
    let length = |piece: usize| if piece < pieces { (ends[piece + 1] - ends[piece]).norm() } else { 0.0 };
    let is_whole = |piece: usize| {
        let is_torn = [piece.wrapping_sub(2), piece + 2].iter().all(|&other| length(piece) > TEAR * length(other));
        !is_torn && sheet.shows(along(piece as f32 + 0.5))
    };
    let whole: Vec<usize> = (0..pieces).filter(|&piece| is_whole(piece)).collect();
    whole.chunk_by(|a, b| a + 1 == *b).map(|run| ends[run[0]..=run[0] + run.len()].to_vec()).collect()
}

pub fn grid(sheet: &dyn Sheet, detail: &Detail) -> Vec<Curve> {
    let half = sheet.half_sides();
    let marks = (-detail.grid_lines..=detail.grid_lines).map(|mark| mark as f32 / detail.grid_lines as f32);
    let upright = marks.clone().filter(|x| x.abs() <= half.x).map(|x| [[x, -half.y], [x, half.y]]);
    let level = marks.filter(|y| y.abs() <= half.y).map(|y| [[-half.x, y], [half.x, y]]);
    upright.chain(level).flat_map(|[from, to]| carried(sheet, from.into(), to.into(), detail.pieces)).collect()
}

/// By marching triangles.
pub fn contours(sheet: &dyn Sheet, &Detail { contour_nodes: count, .. }: &Detail) -> Vec<Curve> {
    let node = |index: usize| {
        let shares = Spot::new((index % count) as f32, (index / count) as f32) / (count - 1) as f32;
        let point = (shares * 2.0).add_scalar(-1.0).component_mul(&sheet.half_sides());
        (point, sheet.potential(point))
    };
    let nodes: Vec<_> = (0..count * count).map(node).collect();
    let segment = |corners: [usize; 3]| {
        let mut corners = corners.map(|corner| nodes[corner]);
        corners.sort_by(|a, b| a.1.total_cmp(&b.1));
        let [low, middle, high] = corners;
        let level = CONTOUR_STEP * ((high.1 / CONTOUR_STEP - 0.3).floor() + 0.3);
        let cross =
            |from: (Spot, f32), to: (Spot, f32)| sheet.place(from.0.lerp(&to.0, (level - from.1) / (to.1 - from.1)));
        (level > low.1 && sheet.shows(middle.0))
            .then(|| vec![cross(low, high), if level < middle.1 { cross(low, middle) } else { cross(middle, high) }])
    };
    let firsts = (0..count * (count - 1)).filter(|first| first % count != count - 1);
    firsts
        .flat_map(|first| [first + 1, first + count].map(|third| [first, first + count + 1, third]))
        .filter_map(segment)
        .collect()
}
