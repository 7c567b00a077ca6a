//! A flat blend in the colours of its pictures, with a sharp outline.

use nalgebra::Vector2;

use crate::numerics::parallel;
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::picture::pixels::Colour;
use crate::picture::sampling::{Place, interpolated, neighbours};
use crate::picture::{Picture, Source};
use crate::render::software::mass::white;
use crate::transport::{BarycentreSolution, Density};

/// Along each side of the grid on which colours are mixed. The maps have no finer detail.
const COLOUR_CELLS: usize = 256;
/// So much of the mass is denser than what is drawn opaque. An even shape then shows none of the solver's grain.
const OPAQUE_SHARE: f32 = 0.7;
/// A picture's colours count in full only where it has this share of its greatest density.
const RIM: f32 = 0.9;

/// Values on a square grid over [−1, 1]², with rows from the bottom up.
struct Field {
    cells: usize,
    values: Vec<f32>,
}

impl Field {
    fn blurred(&self, deviation: f64) -> Self {
        Self { values: apply_along_axes([&Banded::blur(self.cells, deviation); 2], &self.values), ..*self }
    }

    /// The greatest value within so many cells.
    fn peaks(&self, reach: usize) -> Self {
        let cells = self.cells;
        // Each pass runs along the rows, and turns them into columns.
        let pass = |values: &[f32]| {
            parallel::map(values.len(), 4096, |index| {
                let (along, line) = (index / cells, &values[index % cells * cells..][..cells]);
                line[along.saturating_sub(reach)..(along + reach + 1).min(cells)].iter().copied().fold(0.0, f32::max)
            })
        };
        Self { cells, values: pass(&pass(&self.values)) }
    }

    /// At shares of the frame's sides, from its bottom left.
    fn at(&self, shares: Place) -> f32 {
        let [(columns, right), (rows, up)] = [shares.x, shares.y].map(|share| neighbours(share, self.cells));
        let [lower, upper] = rows.map(|row| {
            let [left, other] = columns.map(|column| self.values[row * self.cells + column]);
            left + right * (other - left)
        });
        lower + up * (upper - lower)
    }
}

/// A picture's colour at a point of the plane, from a copy with at most so many pixels a side.
fn colour_at(source: &Source, side: usize, point: &Vector2<f32>) -> Colour {
    let shares = point.component_div(&source.half_sides::<2>().cast()) / 2.0;
    interpolated(source.slices()[0].within(side), Place::new(0.5 + shares.x, 0.5 - shares.y))
}

/// A picture's colour at a point of the plane, with how far it can be trusted in place of alpha. On a shape's rim it
/// is partly the ground's.
fn colour_of(source: &Source, density: &Density<2>, peak: f64, point: &Vector2<f32>) -> Colour {
    let colour = colour_at(source, 2 * COLOUR_CELLS, point);
    colour * ((density.at(&point.cast()) / peak) as f32 / RIM).min(1.0).powi(4).max(1e-6)
}

/// Red, green and blue over the plane. Each bit of mass has the weighted mean of its colours in the pictures.
fn mixed(solution: &BarycentreSolution<2>, sources: &[Source], weights: &[f64]) -> [Field; 3] {
    let peak = |input: &Density<2>| input.values().iter().copied().fold(0.0, f64::max);
    let peaks: Vec<f64> = solution.inputs.iter().map(peak).collect();
    let mut sums = [(); 4].map(|()| Field { cells: COLOUR_CELLS, values: vec![0.0; COLOUR_CELLS.pow(2)] });
    for (mass, places) in solution.matches() {
        let (mut middle, mut mixture, mut trust) = (Vector2::zeros(), Colour::zeros(), 1.0_f32);
        for (index, place) in places.enumerate().filter(|(index, _)| weights[*index] > 0.0) {
            let colour = colour_of(&sources[index], &solution.inputs[index], peaks[index], &place);
            middle += place * weights[index] as f32;
            mixture += colour * (weights[index] as f32 / colour.w.max(1e-12));
            trust = trust.min(colour.w / 255.0);
        }
        let [column, row] = [middle.x, middle.y]
            .map(|along| (((along + 1.0) / 2.0 * COLOUR_CELLS as f32) as usize).min(COLOUR_CELLS - 1));
        for (sum, level) in sums.iter_mut().zip(&mixture) {
            sum.values[row * COLOUR_CELLS + column] += mass * trust * level;
        }
    }
    // Where the near blur finds nothing, the far ones give the colour.
    let [red, green, blue, weight] = sums.map(|sum| {
        let (near, far) = (sum.blurred(1.2), sum.blurred(5.0));
        let everywhere = sum.values.iter().sum::<f32>() / sum.values.len() as f32;
        let values = near.values.iter().zip(far.values).map(|(near, far)| near + 0.02 * far + 1e-6 * everywhere);
        Field { values: values.collect(), ..sum }
    });
    [red, green, blue].map(|sum| {
        let values = sum.values.iter().zip(&weight.values).map(|(sum, weight)| 255.0 * sum / weight.max(1e-30));
        Field { values: values.collect(), ..sum }
    })
}

/// How much of each pixel a density covers. It was blurred by `deviation` cells, so its outline is where it has fallen
/// to half of the peak nearby. A density that falls off more slowly keeps its soft edge.
fn opacity(density: &Density<2>, deviation: f64, size: usize) -> impl Fn(Place) -> f32 + Sync {
    let cells = density.shape()[0];
    let masses = Field { cells, values: density.values().iter().map(|&mass| mass as f32).collect() };
    let opaque = white(&masses.values, OPAQUE_SHARE);
    let capped = Field { cells, values: masses.values.iter().map(|mass| mass.min(opaque)).collect() };
    let peaks = capped.peaks((2.0 * deviation).ceil() as usize).blurred(deviation / 2.0);
    // At half its height, a blurred step rises by 0.4 over one deviation.
    let per_pixel = (0.4 * cells as f32 / (deviation as f32 * size as f32)).min(1.0);
    move |shares| {
        let peak = peaks.at(shares).max(f32::MIN_POSITIVE);
        (0.5 + (masses.at(shares) / peak - 0.5) / (1.3 * per_pixel)).clamp(0.0, 1.0) * (peak / opaque).min(1.0)
    }
}

/// `density` is the blend's, blurred by `deviation` of its cells. The weights sum to 1.
pub fn draw(
    (solution, sources): (&BarycentreSolution<2>, &[Source]),
    weights: &[f64],
    density: &Density<2>,
    deviation: f64,
    size: usize,
) -> Picture {
    let (channels, opacity) = (mixed(solution, sources, weights), opacity(density, deviation, size));
    paint(size, |shares| match opacity(shares) {
        0.0 => Colour::zeros(),
        share => Colour::new(channels[0].at(shares), channels[1].at(shares), channels[2].at(shares), 255.0) * share,
    })
}

/// The pictures laid over each other, each as opaque as its share of the mass there.
pub fn draw_average(inputs: &[Density<2>], sources: &[Source], weights: &[f64], size: usize) -> crate::Result<Picture> {
    let cells = size.min(4 * COLOUR_CELLS);
    let field = |(input, &weight): (&Density<2>, &f64)| {
        Ok(Field {
            cells,
            values: input.on_unit_box(cells)?.values().iter().map(|mass| (weight * mass) as f32).collect(),
        })
    };
    let fields: Vec<Field> = inputs.iter().zip(weights).map(field).collect::<crate::Result<_>>()?;
    let total: Vec<f32> = (0..cells * cells).map(|cell| fields.iter().map(|own| own.values[cell]).sum()).collect();
    let opaque = white(&total, 0.1);
    Ok(paint(size, |shares| {
        let tinted = |(source, field): (&Source, &Field)| {
            let colour = colour_at(source, 2 * size, &(shares * 2.0).add_scalar(-1.0));
            colour * (255.0 * field.at(shares) / opaque / colour.w.max(1e-3))
        };
        let sum: Colour = sources.iter().zip(&fields).map(tinted).sum();
        sum / (sum.w / 255.0).max(1.0)
    }))
}

/// `colour` is given shares of the frame's sides, from its bottom left.
fn paint(size: usize, colour: impl Fn(Place) -> Colour + Sync) -> Picture {
    let mut picture = Picture::from_fn(size, size, |_, _| [0; 4]);
    picture.repaint(|column, row, _| colour(Place::new(column as f32 + 0.5, (size - row) as f32 - 0.5) / size as f32));
    picture
}
