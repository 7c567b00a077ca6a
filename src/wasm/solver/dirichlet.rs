use js_sys::{Float32Array, Float64Array, Function};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::relay::{in_pool, observed};
use crate::Probe;
use crate::jobs::dirichlet::{self, Domain, Problem, Report, tables};
use crate::mesh::AnyMesh;
use crate::wasm::convert::{Points, from_js, notes_on_unknown_keys, to_js, to_value};
use crate::wasm::error::{Result, Thrown};

/// A mesh of triangles or tetrahedra.
#[wasm_bindgen]
pub struct Mesh(AnyMesh);

#[wasm_bindgen]
impl Mesh {
    /// A named domain, with cells of side about `h`.
    pub fn named(domain: &str, h: Option<f64>) -> Result<Self> {
        Ok(Self(domain.parse::<Domain>()?.mesh(h)?))
    }

    /// From the bytes of a `.msh` file.
    #[wasm_bindgen(js_name = fromGmsh)]
    pub fn from_gmsh(bytes: &[u8]) -> Result<Self> {
        Ok(Self(AnyMesh::from_gmsh(&crate::formats::as_utf8(bytes))?))
    }

    /// Solves a Dirichlet problem, whose fields have the names of the flags of `brenier solve` with
    /// `_` for `-`. `observe` gets each iteration's progress, and cancels by returning false.
    pub fn solve(
        &self,
        problem: Ts<Problem>,
        #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
            Function,
        >,
    ) -> Result<Answer> {
        let notes = notes_on_unknown_keys(&problem);
        let problem = from_js(problem)?;
        let answer = observed(observe, |observer| problem.solve(self.0.clone(), observer))?;
        Ok(Answer(answer, notes))
    }
}

/// A solution on a square of pixels at one z, with rows from the top down and NaN outside the mesh.
#[derive(Serialize, Tsify)]
pub struct Slice {
    z: f64,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    values: Float64Array,
    /// u less the exact solution. It is empty if that was not given.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    errors: Float64Array,
    /// The same by the estimate. It is empty if there is none.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    estimates: Float64Array,
}

/// A solution in 3D on small flat tetrahedra. Every tetrahedron of the mesh is cut in the same way, and
/// has nodes of its own.
#[derive(Serialize, Tsify)]
pub struct Pieces {
    /// The barycentric coordinates of one tetrahedron's nodes.
    nodes: Vec<[f64; 4]>,
    /// Its small tetrahedra, as numbers of those nodes.
    cells: Vec<Vec<usize>>,
    /// The same on every other node, for a draft.
    coarse_cells: Vec<Vec<usize>>,
    /// The faces on the boundary, each as a tetrahedron and the corner opposite.
    boundary: Vec<[usize; 2]>,
    /// x, y and z at each node of each tetrahedron.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    points: Float32Array,
    /// u and its gradient there.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    values: Float32Array,
    /// The same for u less the exact solution. It is empty if that was not given.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    errors: Float32Array,
    /// The same by the estimate. It is empty if there is none.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    estimates: Float32Array,
}

/// A solved Dirichlet problem.
#[wasm_bindgen]
pub struct Answer(dirichlet::Answer, Vec<String>);

#[wasm_bindgen]
impl Answer {
    /// The report, as `brenier solve --json` prints it, with errors on a grid of this many points a side.
    pub fn report(&self, grid: usize) -> Result<Ts<Report>> {
        let mut report = in_pool(|| self.0.report(grid));
        report.notes.extend(self.1.clone());
        to_js(&report)
    }

    /// u and ∇u at each point.
    pub fn probe(&self, points: Ts<Points>) -> Result<Ts<Probe>> {
        to_js(&self.0.probe(&from_js(points)?.0)?)
    }

    /// On `size` by `size` pixels, at a height from 0 to 1.
    pub fn slice(&self, height: f64, size: usize) -> Result<Ts<Slice>> {
        let slice = in_pool(|| self.0.slice(height, size));
        let [values, errors, estimates] =
            [slice.values, slice.errors, slice.estimates].map(|numbers| numbers[..].into());
        to_js(&Slice { z: slice.z, values, errors, estimates })
    }

    /// What surfaces in 3D are made from. `undefined` in 2D.
    pub fn pieces(&self) -> Result<Option<Ts<Pieces>>> {
        let Some(own) = in_pool(|| self.0.pieces()) else { return Ok(None) };
        let [points, values, errors, estimates] =
            [own.points, own.values, own.errors, own.estimates].map(|numbers| numbers[..].into());
        to_js(&Pieces {
            nodes: own.nodes,
            cells: own.cells,
            coarse_cells: own.coarse_cells,
            boundary: own.boundary,
            points,
            values,
            errors,
            estimates,
        })
        .map(Some)
    }

    /// The bytes of a `.vtu` file.
    pub fn vtu(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.write_vtu(&mut bytes)?;
        Ok(bytes)
    }
}

/// The rows of the paper's tables.
#[wasm_bindgen(js_name = publishedRows, unchecked_return_type = "Row[]")]
pub fn published_rows() -> Result<JsValue> {
    to_value(&tables::published())
}

/// Recomputes the row at this place in `publishedRows()`.
#[wasm_bindgen(js_name = recomputeRow)]
pub fn recompute_row(
    index: usize,
    #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
        Function,
    >,
) -> Result<Answer> {
    let row = tables::published().into_iter().nth(index).filter(|row| !row.is_rival());
    let recipe = row.ok_or_else(|| Thrown::argument("that is no row of the paper's own"))?.recipe()?;
    Mesh(recipe.mesh).solve(to_js(&recipe.problem)?, observe)
}
