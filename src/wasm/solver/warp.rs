use std::ops::ControlFlow;

use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;

use super::relay::{Watched, in_pool, relay, tell};
use super::scene::Scene;
use super::source::Source;
use crate::jobs::warp::{self, Direction, Onto, Report, Rival, Settings, Summary};
use crate::render::View;
use crate::runtime::error::check_range;
use crate::wasm::convert::{Points, from_js, from_name, notes_on_unknown_keys, to_js, to_value};
use crate::wasm::error::{Result, Thrown};
use crate::{Probe, Progress};

/// A source, a target and settings, with the notes on those.
#[wasm_bindgen]
pub struct Job(warp::Job, Vec<String>);

enum Event {
    Progress(Progress),
    Preview(Box<warp::Warp>),
}

#[wasm_bindgen]
impl Job {
    /// Onto "disc", "square", "ball" or "cube". The settings have the names of the flags.
    #[wasm_bindgen(constructor)]
    pub fn new(source: &Source, onto: &str, settings: Ts<Settings>) -> Result<Self> {
        Self::onto(source, from_name(onto)?, settings)
    }

    /// Onto another picture's density.
    #[wasm_bindgen(js_name = ontoPicture)]
    pub fn onto_picture(source: &Source, target: &Source, settings: Ts<Settings>) -> Result<Self> {
        Self::onto(source, Onto::Picture(target.0.clone()), settings)
    }

    fn onto(source: &Source, onto: Onto, settings: Ts<Settings>) -> Result<Self> {
        let notes = notes_on_unknown_keys(&settings);
        Ok(Self(warp::Job::new(source.0.clone(), onto, from_js(settings)?), notes))
    }

    /// Starts from an earlier result where that can save work.
    #[wasm_bindgen(js_name = startFrom)]
    pub fn start_from(&mut self, earlier: &Warp) {
        self.0 = self.0.clone().start_from(&earlier.0);
    }

    /// Finds the map. `observe` gets each iteration's progress, and cancels by returning false.
    /// `preview` gets coarse maps, which it must free; those that a newer one overtakes are skipped.
    pub fn solve(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
            Function,
        >,
        #[wasm_bindgen(unchecked_optional_param_type = "((coarse: Warp) => unknown) | null")] preview: Option<Function>,
    ) -> Result<Warp> {
        let work = |send: &dyn Fn(Event) -> ControlFlow<()>| {
            let mut send_preview = |coarse| _ = send(Event::Preview(Box::new(coarse)));
            let mut send_progress = Watched(|progress| send(Event::Progress(progress)));
            self.0.solve_with_previews(&mut send_progress, &mut send_preview)
        };
        let receive = |events: Vec<Event>| {
            let mut newest = None;
            for event in events {
                match event {
                    Event::Progress(progress) => tell(observe.as_ref(), to_value(&progress).unwrap_or_default())?,
                    Event::Preview(coarse) => newest = preview.is_some().then_some(coarse),
                }
            }
            newest.map_or(ControlFlow::Continue(()), |coarse| tell(preview.as_ref(), Warp(*coarse).into()))
        };
        let mut warp = relay(work, receive)?;
        warp.notes.extend(self.1.clone());
        Ok(Warp(warp))
    }
}

/// A source with the map that carries it.
#[wasm_bindgen]
pub struct Warp(warp::Warp);

/// A source carried by a map that keeps areas but is not the cheapest.
#[wasm_bindgen]
pub struct RivalWarp(warp::RivalWarp);

fn direction(is_inverse: bool) -> Direction {
    if is_inverse { Direction::Inverse } else { Direction::Forward }
}

/// The methods that all maps have. wasm-bindgen exports no traits.
macro_rules! map_methods {
    ($($class:ident),*) => {$(
        #[wasm_bindgen]
        impl $class {
            /// The buffers to draw it from.
            pub fn scene(&self) -> Scene {
                Scene(in_pool(|| self.0.carried.scene().clone()))
            }

            /// The RGBA bytes of the carried source.
            pub fn draw(&self, view: Ts<View>) -> Result<Clamped<Vec<u8>>> {
                let view = from_js(view)?;
                Ok(Clamped(in_pool(|| self.0.draw(&view))?.into_rgba()))
            }

            /// The bytes of a GIF of the motion.
            pub fn gif(&self, view: Ts<View>) -> Result<Vec<u8>> {
                let (view, mut bytes) = (from_js(view)?, Vec::new());
                in_pool(|| self.0.animate(&view))?.write_gif(&mut bytes)?;
                Ok(bytes)
            }

            /// u and the image at each point. Without a potential, u is NaN.
            pub fn probe(&self, points: Ts<Points>) -> Result<Ts<Probe>> {
                to_js(&self.0.carried.probe(&from_js(points)?.0)?)
            }

            /// Where points of the target came from.
            pub fn preimages(&self, points: Ts<Points>) -> Result<Ts<Points>> {
                to_js(&Points(self.0.carried.preimages(&from_js(points)?.0)?))
            }

            /// The columns, rows and in 3D slices of the points in `table`.
            #[wasm_bindgen(js_name = tableShape)]
            pub fn table_shape(&self, is_inverse: bool) -> Vec<usize> {
                self.0.carried.table_shape(direction(is_inverse))
            }

            /// The bytes of a "npy" or "csv" file with the map or its inverse.
            pub fn table(&self, format: &str, is_inverse: bool) -> Result<Vec<u8>> {
                let table = in_pool(|| self.0.table(direction(is_inverse)));
                let mut bytes = Vec::new();
                match format {
                    "npy" => table.write_npy(&mut bytes)?,
                    "csv" => table.write_csv(&mut bytes)?,
                    _ => return Err(Thrown::argument("the format must be npy or csv")),
                }
                Ok(bytes)
            }
        }
    )*};
}
map_methods!(Warp, RivalWarp);

#[wasm_bindgen]
impl Warp {
    /// The report's fields that cost nothing to find.
    pub fn summary(&self) -> Result<Ts<Summary>> {
        to_js(self.0.summary())
    }

    /// The report, as `brenier warp --json` prints it.
    pub fn report(&self) -> Result<Ts<Report>> {
        to_js(&in_pool(|| self.0.report()))
    }

    /// For the frames of a moving picture: the same without a check of the distance.
    #[wasm_bindgen(js_name = quickReport)]
    pub fn quick_report(&self) -> Result<Ts<Report>> {
        to_js(&in_pool(|| self.0.quick_report()))
    }

    /// The same map and mass, drawn with the pixels of another source.
    #[wasm_bindgen(js_name = colouredBy)]
    pub fn coloured_by(&self, source: &Source) -> Result<Self> {
        Ok(Self(self.0.coloured_by(&source.0)?))
    }

    /// The bytes of the file that `brenier warp --export-potential` writes.
    #[wasm_bindgen(js_name = potentialNpy)]
    pub fn potential_npy(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        in_pool(|| self.0.write_potential(&mut bytes))?;
        Ok(bytes)
    }

    /// The bytes of the file that `brenier warp --export-density` writes, at a time from 0 to 1.
    #[wasm_bindgen(js_name = densityNpy)]
    pub fn density_npy(&self, time: f64) -> Result<Vec<u8>> {
        check_range("time", time, [0.0, 1.0])?;
        let mut bytes = Vec::new();
        in_pool(|| self.0.write_density(time, &mut bytes))?;
        Ok(bytes)
    }

    /// The same source carried by another map.
    pub fn rival(&self, rival: Ts<Rival>) -> Result<RivalWarp> {
        Ok(RivalWarp(self.0.rival(from_js(rival)?)?))
    }

    /// The solver's mesh, for a finished map in 2D.
    #[wasm_bindgen(js_name = skeleton, unchecked_return_type = "SolverMesh | null")]
    pub fn solver_mesh(&self) -> Result<JsValue> {
        to_value(&self.0.solver_mesh())
    }

    /// In 3D, the edges of the solver's cells on the box's sides: x, y and z of one end, and then of the other.
    #[wasm_bindgen(js_name = solverEdges)]
    pub fn solver_edges(&self) -> Vec<f64> {
        self.0.solver_edges().iter().flatten().flatten().copied().collect()
    }

    /// For x and y of each point in turn: its image's x and y, and u. This is the quick form of `probe` in 2D.
    pub fn sample(&self, points: &[f64]) -> Result<Vec<f64>> {
        let probe = self.0.probe(&points.chunks(2).map(<[f64]>::to_vec).collect::<Vec<_>>())?;
        Ok(probe.mapped.iter().zip(probe.values).flat_map(|(image, value)| [image[0], image[1], value]).collect())
    }
}

#[wasm_bindgen]
impl RivalWarp {
    /// As in a report.
    pub fn cost(&self) -> f64 {
        in_pool(|| self.0.cost())
    }

    /// As `Warp`'s, with NaN for u. It also takes points outside the source.
    pub fn sample(&self, points: &[f64]) -> Vec<f64> {
        let images = points.as_chunks::<2>().0.iter().map(|&point| self.0.image(&point.into()));
        images.flat_map(|image| [image.x, image.y, f64::NAN]).collect()
    }
}
