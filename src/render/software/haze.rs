//! The bodies in a volume, as a stack of translucent sheets.
//!
//! The sheets are the planes of the source that face the viewer. A cheapest map is monotone,
//! (T(x) − T(y))·(x − y) ≥ 0, and so is every stage of the motion. So however it bends the sheets,
//! each line of sight meets them in their old order, and nothing needs sorting.
//! `www/src/render/gpu/haze.ts` draws the same.

use nalgebra::{Matrix2, Matrix3, SVector, Vector2, Vector3, Vector4};

use super::frame::Frame;
use super::shading::{on_scale, painted};
use super::solid::{gleam, light_of_seen};
use crate::numerics::geometry::flatten;
use crate::numerics::parallel;
use crate::picture::Picture;
use crate::picture::inside::{BRICK, Inside, SLOPE_UNIT};
use crate::picture::pixels::{Colour, over, to_pixel};
use crate::picture::sampling::{Place, between_slices, interpolated, neighbours, trilinear_corners};
use crate::render::scene::{Colouring, Cutout, Position};

/// The voxels have no finer detail.
const MOST_PIXELS: usize = 640;
/// A picture up to this size does with every other sheet.
const SMALL_PIXELS: usize = 256;
const BAND_ROWS: usize = 16;

/// The source point, its image, the matrix that carries normals, how far its place is short of the cut,
/// how much nearer that the next sheet is, and the field.
type Attributes = SVector<f32, 18>;
const IMAGE: usize = 3;
const NORMALS: usize = 6;
const UNCUT: usize = 15;
const GAP: usize = 16;
const FIELD: usize = 17;

/// The motion's derivative is taken across the corners of this tetrahedron, scaled to so many voxels.
const TETRAHEDRON: [[f32; 3]; 4] = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
const REACH: f32 = 1.5;

type Corner = (Vector2<f32>, Attributes);

pub struct Haze<'a> {
    pub frame: &'a Frame<'a>,
    pub inside: &'a Inside,
    pub colouring: &'a Colouring,
    pub cutout: Option<&'a Cutout>,
    /// From 0 to 1.
    pub see_through: f32,
    /// The frame's side.
    pub size: usize,
}

impl Haze<'_> {
    pub fn draw(&self) -> Picture {
        let (pixels, voxel) =
            (self.size.min(MOST_PIXELS), 2.0 / self.inside.shape.into_iter().fold(1, usize::max) as f32);
        let mut colours = vec![Colour::zeros(); pixels * pixels];
        let reach = (self.frame.mesh.half_sides().norm() / (self.stride() * voxel)).ceil() as i32;
        for sheet in -reach..=reach {
            let triangles = self.sheet(sheet as f32 * self.stride() * voxel, voxel, pixels as f32 / self.size as f32);
            parallel::for_each_chunk(&mut colours, pixels * BAND_ROWS, |band, colours| {
                triangles.iter().for_each(|corners| self.lay(corners, band * BAND_ROWS, pixels, colours));
            });
        }
        Picture::from_fn(pixels, pixels, |column, row| to_pixel(colours[row * pixels + column]))
    }

    /// How much light one surface takes. Many layers share it, and a shape has no dark ground to stand out from.
    fn per_surface(&self) -> f32 {
        -self.see_through.max(1e-4).ln()
            * if self.cutout.is_some() { 1.5 } else { (2.2 / self.inside.layers).powf(1.5) }
    }

    /// The voxels from one sheet to the next.
    fn stride(&self) -> f32 {
        if self.size <= SMALL_PIXELS { 2.0 } else { 1.0 }
    }

    /// From 0 to 1 along each axis.
    fn shares(&self, source: &Position) -> Position {
        source.component_div(&self.frame.mesh.half_sides()).add_scalar(1.0) / 2.0
    }

    /// The triangles of the sheet at a nearness in which something shows.
    fn sheet(&self, nearness: f32, voxel: f32, scale: f32) -> Vec<[Corner; 3]> {
        let (frame, half, side) = (self.frame, self.frame.mesh.half_sides(), BRICK as f32 * voxel);
        let (cells, bricks) = (2 * (half.norm() / side).ceil() as usize, self.inside.brick_shape());
        let source = |at: [f32; 2]| {
            let [right, up] = at.map(|along| (along - cells as f32 / 2.0) * side);
            frame.camera.rotation.transpose() * Position::new(right, up, nearness)
        };
        let corner = |at: [f32; 2]| {
            let own = source(at).sup(&-half).inf(&half);
            let image = frame.mesh.image_between(&own);
            let term = |way: Position| frame.place_between(&(own + way * (REACH * voxel))) * way.transpose();
            let slopes = TETRAHEDRON.map(Position::from).map(term).iter().sum::<Matrix3<f32>>() / (4.0 * REACH * voxel);
            let column = |axis: usize| slopes.column((axis + 1) % 3).cross(&slopes.column((axis + 2) % 3));
            let normals = frame.camera.rotation * Matrix3::from_columns(&[0, 1, 2].map(column));
            let (place, gap) = (own.lerp(&image, frame.time), slopes.row(2).dot(&frame.camera.rotation.row(2)).abs());
            let scalars =
                [(frame.depth - place.z).min(1e3), gap.max(0.3) * self.stride() * voxel, frame.field_between(&own)];
            let normals = normals / normals.norm().max(1e-9);
            let attributes = own.iter().chain(&image).chain(&normals).chain(&scalars).copied();
            (frame.on_screen(&place).xy() * scale, Attributes::from_iterator(attributes))
        };
        let of_row = |row: usize| {
            let (mut triangles, mut shared) = (Vec::new(), None);
            for [x, y] in (0..cells).map(|column| [column as f32, row as f32]) {
                let middle = source([x + 0.5, y + 0.5]);
                let brick = [0, 1, 2].map(|axis| (self.shares(&middle)[axis] * bricks[axis] as f32) as usize);
                let brick = flatten([0, 1, 2].map(|axis| brick[axis].min(bricks[axis] - 1)), bricks);
                let left = shared.take();
                if (middle.abs() - half).max() < side / 2.0 && self.inside.bricks[brick] > 0 {
                    let [first, up] = left.unwrap_or_else(|| [[x, y], [x, y + 1.0]].map(corner));
                    let [right, last] = *shared.insert([[x + 1.0, y], [x + 1.0, y + 1.0]].map(corner));
                    triangles.extend([[first, right, last], [first, last, up]]);
                }
            }
            triangles
        };
        parallel::map(cells, 4, of_row).into_iter().flatten().collect()
    }

    /// Lays a triangle over a band of rows. Neighbours find the same ends on their common side, so no
    /// pixel is covered twice.
    fn lay(&self, corners: &[Corner; 3], first_row: usize, width: usize, colours: &mut [Colour]) {
        let (mut sorted, pixel) =
            (corners.each_ref().map(|corner| corner.0), |along: f32| (along - 0.5).ceil() as usize);
        let ys = Vector3::from(sorted.map(|corner| corner.y));
        let rows = pixel(ys.min()).max(first_row)..pixel(ys.max()).min(first_row + colours.len() / width);
        if rows.is_empty() {
            return;
        }
        sorted.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = sorted;
        let [(origin, start), second, third] = corners;
        let Some(inverse) = Matrix2::from_columns(&[second.0 - origin, third.0 - origin]).try_inverse() else { return };
        let steps = [0, 1].map(|axis| (second.1 - start) * inverse[(0, axis)] + (third.1 - start) * inverse[(1, axis)]);
        for row in rows {
            let y = row as f32 + 0.5;
            let on = |from: Vector2<f32>, to: Vector2<f32>| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let (long, short) = (on(top, bottom), if y < middle.y { on(top, middle) } else { on(middle, bottom) });
            for column in pixel(long.min(short))..pixel(long.max(short)).min(width) {
                let at = start + steps[0] * (column as f32 + 0.5 - origin.x) + steps[1] * (y - origin.y);
                if let Some(own) = self.shade(&at) {
                    let under = &mut colours[(row - first_row) * width + column];
                    *under = over(own, *under);
                }
            }
        }
    }

    fn shade(&self, at: &Attributes) -> Option<Colour> {
        let (frame, shape) = (self.frame, self.inside.shape);
        let shares = self.shares(&at.xyz());
        let around = trilinear_corners(&[0, 1, 2].map(|axis| neighbours(shares[axis], shape[axis])));
        let sample = trilinear(shape, &around, |voxel| self.inside.slopes[voxel].map(f32::from).into());
        if at[UNCUT] < 0.0 || sample == Vector4::zeros() {
            return None;
        }
        let (slope, presence) = (sample.xyz() / SLOPE_UNIT, sample.w / 127.0);
        let tint = trilinear(shape, &around, |voxel| self.inside.tints[voxel].map(f32::from).into());
        let towards_viewer = |normal: Position| normal * normal.z.signum();
        // The sheets just behind a cut make up its face.
        let sheets_to_cut = at[UNCUT] / at[GAP];
        let (face, on_face) = ((1.0 - (sheets_to_cut - 1.0).abs()).max(0.0), (3.0 - sheets_to_cut).clamp(0.0, 1.0));
        let carried = towards_viewer(Matrix3::from_column_slice(&at.as_slice()[NORMALS..UNCUT]) * slope);
        let normal =
            (carried * (1.0 - on_face) + towards_viewer(frame.camera.rotation.column(2).into()) * 0.005).normalize();

        // A surface takes more light at a glancing angle, and a body's interior a little. What is
        // enclosed takes more, or it would be lost behind its shell.
        let per_surface = self.per_surface();
        let taken =
            self.stride() * (slope.norm() * (1.6 - normal.z) + 0.015 * per_surface * presence) + 2.0 * face * presence;
        let arrival = self.cutout.map_or(1.0, |own| own.arrival(&at.fixed_rows::<3>(IMAGE).into(), frame.time));
        let opacity = 1.0 - (-per_surface * taken * (1.0 + 6.0 * tint.w / 255.0) * arrival).exp();

        let place = Place::new(shares.x, 1.0 - shares.y);
        let slices = &self.colouring.slices;
        let colour = match &self.colouring.scale {
            Some(scale) => {
                let grey = between_slices(slices.len(), shares.z, |own| interpolated(&slices[own].picture, place)).x;
                on_scale(scale, grey, at[FIELD])
            }
            None => tint,
        };
        let lit = painted(self.colouring, colour, place).xyz() * light_of_seen(&normal);
        Some(lit.lerp(&Vector3::repeat(255.0), gleam(&normal)).push(255.0) * opacity)
    }
}

#[inline(always)]
fn trilinear(shape: [usize; 3], around: &[([usize; 3], f32); 8], at: impl Fn(usize) -> Vector4<f32>) -> Vector4<f32> {
    around.iter().map(|&(voxel, weight)| at(flatten(voxel, shape)) * weight).sum()
}
