use std::sync::Arc;

use js_sys::{Float32Array, Uint8ClampedArray};
use serde::Serialize;
use serde_wasm_bindgen::preserve;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use super::convert::{from_js, to_image_data, to_js};
use super::error::Result;
use super::relay::in_pool;
use crate::picture::paint;
use crate::render::scene::{Position, Scale};
use crate::render::{self, Show, View, software};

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
    /// Of each cell between the nodes, in the same order. They sum to 1.
    #[serde(with = "preserve")]
    masses: Float32Array,
}

/// Textures that span the source's box, with rows from the top down.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Colouring {
    /// The columns, rows and slices of `rgba`. Slices run from z = −1 up.
    shape: [usize; 3],
    #[serde(with = "preserve")]
    rgba: Uint8ClampedArray,
    /// Without one, the slices' own colours show.
    scale: Option<Scale>,
    paint: Option<Paint>,
}

/// How much of each place the paint covers, from 0 to 1, on a square that lies over all slices.
#[derive(Serialize, Tsify)]
struct Paint {
    side: usize,
    #[serde(with = "preserve")]
    cover: Float32Array,
}

fn flat(positions: &[Position]) -> Float32Array {
    positions.iter().flat_map(|position| [position.x, position.y, position.z]).collect::<Vec<_>>()[..].into()
}

#[wasm_bindgen]
impl Scene {
    /// Where the nodes are before and after the map.
    pub fn mesh(&self) -> Result<Ts<SceneMesh>> {
        let render::scene::SceneMesh { shape, before, after, potential, extent } = &self.0.mesh;
        to_js(&SceneMesh {
            shape: *shape,
            before: flat(before),
            after: flat(after),
            potential: potential[..].into(),
            extent: *extent,
            masses: in_pool(|| self.0.matter.masses().iter().map(|&mass| mass as f32).collect::<Vec<_>>())[..].into(),
        })
    }

    /// What colours the mesh.
    pub fn colouring(&self, show: Ts<Show>) -> Result<Ts<Colouring>> {
        let show = from_js(show)?;
        let colouring = in_pool(|| self.0.colouring(show))?;
        let first = &colouring.slices[0].picture;
        let (shape, bytes) = ([first.width(), first.height(), colouring.slices.len()], 4 * first.pixels().len() as u32);
        let rgba = Uint8ClampedArray::new_with_length(bytes * shape[2] as u32);
        for (index, slice) in (0..).zip(colouring.slices.iter()) {
            rgba.subarray(index * bytes, (index + 1) * bytes).copy_from(slice.picture.pixels().as_flattened());
        }
        let paint = colouring.paint.as_ref().map(|own| Paint { side: paint::CELLS, cover: own.0[..].into() });
        to_js(&Colouring { shape, rgba, scale: colouring.scale.clone(), paint })
    }

    /// Draws it in software.
    pub fn draw(&self, view: Ts<View>) -> Result<ImageData> {
        let view = from_js(view)?;
        to_image_data(&in_pool(|| software::draw(&self.0, &view))?)
    }
}
