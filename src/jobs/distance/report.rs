use std::io::{self, Write};

use serde::Serialize;

use super::input::Input;
use crate::formats::table::write_npy;
use crate::jobs::wording::percent;
use crate::transport::distance::Distance;

/// An error that is a larger share of its distance gets a note, whatever the tolerance is.
const NOTABLE_ERROR: f64 = 0.0075;
/// A note names so many inputs, and counts the rest.
const MOST_NAMES: usize = 3;

/// The Wasserstein distances between all inputs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DistanceReport {
    /// Whether every estimate is under the tolerance, or under a twentieth of a pixel.
    pub converged: bool,
    /// A row and a column for each input, in their order.
    pub distances: Vec<Vec<f64>>,
    /// For each distance, in the same units. They are estimates and no bounds.
    pub estimated_errors: Vec<Vec<f64>>,
    /// The time from masses to distances.
    pub seconds: f64,
    /// What a user should know about this result, in whole sentences.
    pub notes: Vec<String>,
}

/// What was found for two inputs.
pub(super) struct Pair {
    pub ends: [usize; 2],
    pub distance: Distance,
    /// A twentieth of their shortest side of a pixel.
    pub least_error: f64,
}

impl Pair {
    fn share(&self) -> f64 {
        self.distance.error / self.distance.value
    }
}

impl DistanceReport {
    pub(super) fn new(inputs: &[Input], pairs: &[Pair], tolerance: f64, seconds: f64) -> Self {
        let mut distances = vec![vec![0.0; inputs.len()]; inputs.len()];
        let mut estimated_errors = distances.clone();
        for &Pair { ends: [a, b], distance, .. } in pairs {
            for [row, column] in [[a, b], [b, a]] {
                distances[row][column] = distance.value;
                estimated_errors[row][column] = distance.error;
            }
        }
        let inexact = pairs.iter().filter(|pair| pair.share() > tolerance);
        let (unmet, short): (Vec<_>, Vec<_>) = inexact.partition(|pair| pair.distance.error > pair.least_error);
        // What is left of a distance of 0 is round-off.
        let is_notable = |pair: &&Pair| pair.share() > NOTABLE_ERROR && pair.distance.error > pair.least_error / 10.0;
        let short: Vec<_> = short.into_iter().filter(is_notable).collect();

        let mut notes = on_reading(inputs);
        notes.extend(inputs.iter().flat_map(|input| input.hints.clone()));
        notes.extend(on_errors(inputs, &unmet, "The finest grid that fits did not reach the tolerance"));
        notes.extend(on_errors(inputs, &short, "A twentieth of a pixel is allowed, and is more than the tolerance"));
        Self { converged: unmet.is_empty(), distances, estimated_errors, seconds, notes }
    }

    /// Writes the distances as a square NumPy array.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_npy(&self, output: impl Write) -> io::Result<()> {
        write_npy([self.distances.len(); 2].into_iter(), self.distances.iter().flatten(), output)
    }

    /// Writes the distances, with a line for each row and no header.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_csv(&self, mut output: impl Write) -> io::Result<()> {
        for row in &self.distances {
            writeln!(output, "{}", row.iter().map(f64::to_string).collect::<Vec<_>>().join(","))?;
        }
        output.flush()
    }
}

pub(super) fn listed(inputs: &[&Input]) -> String {
    let names: Vec<_> = inputs.iter().take(MOST_NAMES).map(|input| input.name.as_str()).collect();
    match inputs.len() - names.len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}

/// Each once, for all the inputs that have it.
fn on_reading(inputs: &[Input]) -> Vec<String> {
    let mut notes: Vec<(&String, Vec<&Input>)> = Vec::new();
    for (note, input) in inputs.iter().flat_map(|input| input.reading.iter().map(move |note| (note, input))) {
        match notes.iter_mut().find(|(known, _)| *known == note) {
            Some((_, sharing)) => sharing.push(input),
            None => notes.push((note, vec![input])),
        }
    }
    notes.iter().map(|(note, sharing)| format!("{}: {note}", listed(sharing))).collect()
}

fn on_errors(inputs: &[Input], pairs: &[&Pair], cause: &str) -> Option<String> {
    let worst = pairs.iter().max_by(|a, b| a.share().total_cmp(&b.share()))?;
    let [a, b] = worst.ends.map(|end| &inputs[end].name);
    let which = if pairs.len() > 1 { format!(", for {} pairs. At worst, the", pairs.len()) } else { ". The".into() };
    let error = if worst.share() < 1.0 { percent(worst.share()) } else { "more than its own length".into() };
    Some(format!("{cause}{which} distance from {a} to {b} may be off by {error}."))
}
