//! The Wasserstein distances between any number of pictures, arrays or volumes.
//!
//! ```
//! use brenier::Unobserved;
//! use brenier::jobs::distance::{DistanceJob, DistanceSettings};
//! use brenier::transport::Masses;
//!
//! // One pixel, and the same 3 columns and 4 rows further.
//! let mut moved = vec![0.0; 4 * 5];
//! moved[4 * 4 + 3] = 1.0;
//! let mut job = DistanceJob::new(DistanceSettings::default())?;
//! job.add_masses("dot", Masses::new(&[1, 1], vec![1.0])?)?;
//! job.add_masses("moved", Masses::new(&[4, 5], moved)?)?;
//! assert_eq!(job.solve(&mut Unobserved)?.distances, [[0.0, 5.0], [5.0, 0.0]]);
//! # Ok::<(), brenier::Error>(())
//! ```

mod input;
mod pairs;
mod report;

use serde::{Deserialize, Serialize};

use self::input::{Frame, Input};
pub use self::report::DistanceReport;
use self::report::{Pair, listed};
use crate::picture::{Heavy, Source};
use crate::runtime::clock::timed;
use crate::runtime::error::check_range;
use crate::runtime::memory::Budget;
use crate::transport::Masses;
use crate::transport::distance::{BYTES_PER_CELL, Goal, distance};
use crate::{Error, Observer, Result};

const USUAL_TOLERANCE: f64 = 0.005;
/// The share of a pixel that is always an error small enough.
const LEAST_ERROR: f64 = 0.05;
/// No grid has more, which is a little over 2048² in 2D and 128³ in 3D.
const MOST_CELLS: [usize; 2] = [4_400_000, 2_400_000];

/// What the command line lets users choose, under the names of the flags.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(default)]
#[non_exhaustive]
pub struct DistanceSettings {
    /// Place each input on [−1, 1], as a warp does. Otherwise their first pixels' corners coincide.
    pub fit: bool,
    /// Refine until each estimated error is under this share of its distance, or under a twentieth of a pixel.
    pub tolerance: f64,
    /// Which tones of a source are heavy.
    pub heavy: Heavy,
    /// The gigabytes that the inputs and the grids may take; by default 8, and 0.7 in a browser.
    pub memory: Option<f64>,
}

impl Default for DistanceSettings {
    fn default() -> Self {
        Self { fit: false, tolerance: USUAL_TOLERANCE, heavy: Heavy::Light, memory: None }
    }
}

/// Collects the inputs. Each has mass 1, and each of its pixels is a small square of even mass.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DistanceJob {
    settings: DistanceSettings,
    budget: Budget,
    inputs: Vec<Input>,
}

impl DistanceJob {
    /// A job that has no input yet.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn new(settings: DistanceSettings) -> Result<Self> {
        check_range("tolerance", settings.tolerance, [1e-6, 1.0])?;
        Ok(Self { budget: Budget::new(settings.memory)?, settings, inputs: Vec::new() })
    }

    /// Adds a picture's or a volume's tones, without its paint. Errors and notes call it by `name`.
    ///
    /// # Errors
    /// If its file had negative values or it has no mass, and as [`Self::add_masses`].
    pub fn add_source(&mut self, name: &str, source: &Source) -> Result<()> {
        self.check_room(name, source.shape())?;
        self.add(Input::of_source(name, source, self.settings.heavy)?)
    }

    /// Adds masses, whose rows run from the top down.
    ///
    /// # Errors
    /// If only some inputs are volumes, or they do not fit in memory.
    pub fn add_masses(&mut self, name: &str, masses: Masses) -> Result<()> {
        self.check_room(name, masses.shape())?;
        self.add(Input::of_masses(name, masses))
    }

    fn add(&mut self, input: Input) -> Result<()> {
        if let Some(first) = self.inputs.first().filter(|first| first.dimension() != input.dimension()) {
            let [flat, volume] = if input.dimension() == 2 { [&input, first] } else { [first, &input] };
            return Err(Error::Picture(format!(
                "{} is flat and {} is a volume, but all inputs must have one dimension",
                flat.name, volume.name
            )));
        }
        self.inputs.push(input);
        Ok(())
    }

    fn check_room(&self, name: &str, shape: [usize; 3]) -> Result<()> {
        let needed = self.bytes() + bytes_of(shape);
        let fitting = (!self.inputs.is_empty()).then(|| format!("the inputs before {name}"));
        if self.budget.holds(needed) { Ok(()) } else { Err(self.budget.refusal(needed, fitting)) }
    }

    fn bytes(&self) -> f64 {
        self.inputs.iter().map(|input| bytes_of(input.masses.shape())).sum()
    }

    /// Finds all distances. The observer's `round` is the number of the pair at hand, counted from 1.
    ///
    /// # Errors
    /// If there are not two inputs, or the observer cancels.
    pub fn solve(&self, observer: &mut dyn Observer) -> Result<DistanceReport> {
        let Self { settings, inputs, .. } = self;
        if inputs.len() < 2 {
            return Err(Error::setting("inputs", format!("a distance takes two or more, not {}", inputs.len())));
        }
        let frame = match inputs.iter().all(|input| input.rows_rise) {
            _ if settings.fit => Frame::Fitted,
            true => Frame::Bottom,
            false => Frame::Top,
        };
        let placed: Vec<_> = inputs.iter().map(|input| input.placed(frame)).collect();
        let ends: Vec<_> = (1..inputs.len()).flat_map(|second| (0..second).map(move |first| [first, second])).collect();
        let least_error = |ends: [usize; 2]| {
            LEAST_ERROR * ends.iter().flat_map(|&end| placed[end].spacing()).copied().fold(f64::INFINITY, f64::min)
        };
        let most_cells = self.most_cells(ends.len());
        let solve = |pair: usize, observer: &mut dyn Observer| {
            // Who asks for more digits wants them of short distances too.
            let least_error = least_error(ends[pair]) * (settings.tolerance / USUAL_TOLERANCE).min(1.0);
            let goal = Goal { tolerance: settings.tolerance, least_error, most_cells };
            distance(ends[pair].map(|end| &placed[end]), &goal, observer)
        };
        let (distances, seconds) = timed(|| pairs::solve_all(ends.len(), &solve, observer));
        let pair = |(&ends, distance)| Pair { ends, distance, least_error: least_error(ends) };
        let pairs: Vec<_> = ends.iter().zip(distances?).map(pair).collect();
        let mut report = DistanceReport::new(inputs, &pairs, settings.tolerance, seconds);
        report.notes.extend(self.note_on_units());
        Ok(report)
    }

    /// The pairs that are solved at once share the memory that the inputs leave.
    fn most_cells(&self, pairs: usize) -> usize {
        let kind = self.inputs[0].dimension() - 2;
        let bytes_for_each = self.budget.left_after(self.bytes()) / pairs.min(rayon::current_num_threads()) as f64;
        MOST_CELLS[kind].min((bytes_for_each / BYTES_PER_CELL[kind]) as usize)
    }

    fn note_on_units(&self) -> Option<String> {
        let (spaced, others): (Vec<_>, Vec<_>) = self.inputs.iter().partition(|input| input.has_spacing);
        (!self.settings.fit && !spaced.is_empty() && !others.is_empty()).then(|| {
            let [spaced, others] = [&spaced, &others].map(|inputs| listed(inputs));
            format!(
                "There is a spacing for {spaced}, but none for {others}, whose pixels count as 1 long. Set one for all."
            )
        })
    }
}

fn bytes_of(shape: [usize; 3]) -> f64 {
    shape.iter().fold(size_of::<f64>() as f64, |bytes, &count| bytes * count as f64)
}
