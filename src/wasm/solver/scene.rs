use std::sync::Arc;

use js_sys::{Float32Array, Int8Array, Uint8Array, Uint8ClampedArray};
use serde::Serialize;
use serde_wasm_bindgen::preserve;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::relay::in_pool;
use crate::picture::inside::{BRICK, SLOPE_UNIT};
use crate::picture::pyramid::Pyramid;
use crate::picture::{Heavy, paint};
use crate::render::scene::{Position, Scale};
use crate::render::{self, Show, View, software};
use crate::wasm::convert::{from_js, to_image_data, to_js};
use crate::wasm::error::Result;

/// All that a renderer needs to draw a source at any time, from any side.
#[wasm_bindgen]
pub struct Scene(pub(super) Arc<render::Scene>);

/// Nodes are numbered with x running fastest, and every axis ascends. At time t a node is at
/// (1 − t)·before + t·after.
#[derive(Serialize, Tsify)]
pub struct SceneMesh {
    /// The number of nodes along each axis, which is 1 along z in 2D.
    shape: [usize; 3],
    /// x, y and z of each node.
    #[serde(with = "preserve")]
    before: Float32Array,
    #[serde(with = "preserve")]
    after: Float32Array,
    /// u at each node, scaled to run from 0 to 1. It is 0 throughout for a map without a potential.
    #[serde(with = "preserve")]
    potential: Float32Array,
    /// How far from the origin the target reaches.
    extent: f32,
    /// u and the colour of each of a solid's nested surfaces, from the inside out.
    levels: Vec<(f32, [u8; 3])>,
    /// Whether the source has holes or gaps, and the target none.
    only_closes: bool,
    /// Of each cell between the nodes, in the same order. They sum to 1.
    #[serde(with = "preserve")]
    masses: Float32Array,
}

/// Slices that span a box from z = −1 up, with rows from the top down.
#[derive(Serialize, Tsify)]
pub struct Texture {
    /// The columns, rows and slices of `rgba`.
    shape: [usize; 3],
    #[serde(with = "preserve")]
    rgba: Uint8ClampedArray,
}

impl Texture {
    /// Halved until no side is longer than `most`. Of too many slices, evenly spread ones are taken.
    fn new(slices: &[Pyramid], most: usize) -> Self {
        let count = slices.len().min(most.max(1));
        let chosen = |index: usize| slices[(2 * index + 1) * slices.len() / (2 * count)].within(most);
        let pictures: Vec<_> = in_pool(|| (0..count).map(chosen).collect());
        let (shape, bytes) =
            ([pictures[0].width(), pictures[0].height(), count], 4 * pictures[0].pixels().len() as u32);
        let rgba = Uint8ClampedArray::new_with_length(bytes * count as u32);
        for (index, picture) in (0..).zip(pictures) {
            rgba.subarray(index * bytes, (index + 1) * bytes).copy_from(picture.pixels().as_flattened());
        }
        Self { shape, rgba }
    }
}

/// What colours the source's box.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Colouring {
    /// With `rgba`, a `Texture`.
    shape: [usize; 3],
    #[serde(with = "preserve")]
    rgba: Uint8ClampedArray,
    /// Without one, the slices' own colours show.
    scale: Option<Scale>,
    paint: Option<Paint>,
    relighting: Option<Relighting>,
    /// The colour of a solid's transparent parts.
    clay: [u8; 3],
}

/// At time t a node has the density `densities · growthᵗ / the change of area`, which is `floor + slope · tone`.
#[derive(Serialize, Tsify)]
struct Relighting {
    #[serde(with = "preserve")]
    densities: Float32Array,
    floor: f32,
    slope: f32,
    growth: f32,
    heavy: Heavy,
}

/// What keeps empty parts and tears from being drawn. In a mask, the alpha is how much has mass.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Cutout {
    source_mask: Texture,
    /// The colour of the mass nearby.
    fill: Texture,
    /// With the half-sides of the target's box.
    target_mask: Option<(Texture, [f32; 3])>,
}

/// What shows in a solid that is seen through, on voxels with x running fastest and every axis ascending.
#[derive(Serialize, Tsify)]
pub struct Inside {
    shape: [usize; 3],
    /// The gradient of the bodies' presence, with `slope_unit` for 1 a voxel, and the presence in 127ths.
    #[serde(with = "preserve")]
    slopes: Int8Array,
    slope_unit: f32,
    /// The colour of the nearest body, and in place of alpha how fully other bodies enclose the voxel.
    #[serde(with = "preserve")]
    tints: Uint8Array,
    /// How many surfaces a line of sight crosses on average, if it crosses any.
    layers: f32,
    /// For each brick of `brick` voxels a side, 1 if anything shows in it or in one beside it.
    #[serde(with = "preserve")]
    bricks: Uint8Array,
    brick: usize,
}

/// How much of each place the paint covers, from 0 to 1, on a square that lies over all slices.
#[derive(Serialize, Tsify)]
struct Paint {
    side: usize,
    #[serde(with = "preserve")]
    cover: Float32Array,
}

fn flat(positions: &[Position]) -> Float32Array {
    positions.iter().map(|&position| position.into()).collect::<Vec<[f32; 3]>>().as_flattened().into()
}

#[wasm_bindgen]
impl Scene {
    /// Where the nodes are before and after the map.
    pub fn mesh(&self) -> Result<Ts<SceneMesh>> {
        let render::scene::SceneMesh { shape, before, after, potential, extent, .. } = &self.0.mesh;
        to_js(&SceneMesh {
            shape: *shape,
            before: flat(before),
            after: flat(after),
            potential: potential[..].into(),
            extent: *extent,
            only_closes: self.0.matter.only_closes(),
            levels: self.0.mesh.levels().into(),
            masses: in_pool(|| self.0.matter.masses().iter().map(|&mass| mass as f32).collect::<Vec<_>>())[..].into(),
        })
    }

    /// What colours the mesh, on a texture with at most `most` pixels or slices along a side.
    pub fn colouring(&self, show: Ts<Show>, most: Option<usize>) -> Result<Ts<Colouring>> {
        let show = from_js(show)?;
        let colouring = in_pool(|| self.0.colouring(show))?;
        let Texture { shape, rgba } = Texture::new(&colouring.slices, most.unwrap_or(usize::MAX));
        let paint = colouring.paint.as_ref().map(|own| Paint { side: paint::CELLS, cover: own.0[..].into() });
        let relighting = colouring.relighting.as_ref().map(|own| {
            let render::scene::Relighting { floor, slope, growth, heavy, .. } = *own;
            Relighting { densities: own.densities[..].into(), floor, slope, growth, heavy }
        });
        to_js(&Colouring { shape, rgba, scale: colouring.scale.clone(), paint, relighting, clay: colouring.clay })
    }

    /// `undefined` if nothing is empty.
    pub fn cutout(&self) -> Result<Option<Ts<Cutout>>> {
        let Some(own) = in_pool(|| self.0.cutout()) else { return Ok(None) };
        let whole = |slices: &[Pyramid]| Texture::new(slices, usize::MAX);
        let target_mask = own.target_mask.as_ref().map(|(slices, half_sides)| (whole(slices), (*half_sides).into()));
        to_js(&Cutout { source_mask: whole(&own.source_mask), fill: whole(&own.fill), target_mask }).map(Some)
    }

    /// `undefined` in 2D, and for a single picture without empty parts.
    pub fn inside(&self) -> Result<Option<Ts<Inside>>> {
        let Some(own) = in_pool(|| self.0.inside()) else { return Ok(None) };
        let (slopes, tints, bricks) =
            (own.slopes.as_flattened().into(), own.tints.as_flattened().into(), own.bricks[..].into());
        to_js(&Inside {
            shape: own.shape,
            slopes,
            slope_unit: SLOPE_UNIT,
            tints,
            layers: own.layers,
            bricks,
            brick: BRICK,
        })
        .map(Some)
    }

    /// In 3D, the triangles of the nested surfaces on which u is constant. Each corner has x, y and z
    /// before the map, the same after it, and u from 0 to 1.
    #[wasm_bindgen(js_name = levelTriangles)]
    pub fn level_triangles(&self) -> Vec<f32> {
        in_pool(|| software::level_triangles(&self.0.mesh))
    }

    /// Draws it in software.
    pub fn draw(&self, view: Ts<View>) -> Result<ImageData> {
        let view = from_js(view)?;
        to_image_data(&in_pool(|| software::draw(&self.0, &view))?)
    }
}
