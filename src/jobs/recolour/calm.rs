//! A picture's colours without their grain: noise, JPEG blocks and the steps of eight bits.

use crate::numerics::parallel::for_each_line;
use crate::picture::Picture;
use crate::picture::sampling::neighbours;

/// Red, green and blue, from 0 to 255.
pub type Rgb = nalgebra::Vector3<f32>;

/// Colours that differ by much more than so many levels lie on two sides of an edge.
const GRAIN: f32 = 7.0;
/// The last pass averages pixels that are this share of the longer side apart.
const REACH: f32 = 0.03;

pub fn rgb([red, green, blue, _]: [u8; 4]) -> Rgb {
    Rgb::new(red.into(), green.into(), blue.into())
}

/// Near 1 for a difference that is only grain, and near 0 across an edge.
fn likeness(difference: Rgb, grain: f32) -> f32 {
    let square = difference.norm_squared() / (grain * grain);
    1.0 / (1.0 + square * square).powi(2)
}

pub struct Calm {
    size: [usize; 2],
    colours: Vec<Rgb>,
}

impl Calm {
    /// Averages each pixel with neighbours of a like colour, which are twice as far away in each pass.
    pub fn new(picture: &Picture) -> Self {
        let (width, height, pixels) = (picture.width(), picture.height(), picture.pixels());
        let mut colours: Vec<_> = pixels.iter().copied().map(rgb).collect();
        let mut gap = 1;
        while gap as f32 <= REACH * width.max(height) as f32 {
            let before = colours.clone();
            // Only pairs on opposite sides count, so that a gradient keeps its colours up to its ends.
            for_each_line(&mut colours, width, |row, colours| {
                for (column, colour) in colours.iter_mut().enumerate() {
                    let [across, down] =
                        [(column, width), (row, height)].map(|(at, count)| gap.min(at).min(count - 1 - at));
                    let (own, down, mut shift, mut total) = (row * width + column, down * width, Rgb::zeros(), 1.0);
                    for (offset, share) in
                        [(across, 0.5), (down, 0.5), (down + across, 0.25), (down.abs_diff(across), 0.25)]
                    {
                        for other in [own - offset, own + offset] {
                            let difference = before[other] - *colour;
                            let weight = share * likeness(difference, GRAIN) * f32::from(pixels[other][3]) / 255.0;
                            shift += difference * weight;
                            total += weight;
                        }
                    }
                    *colour += shift / total;
                }
            });
            gap *= 2;
        }
        Self { size: [width, height], colours }
    }

    /// For a pixel of the same picture at any size. One that stands out from its surroundings keeps its colour.
    pub fn of(&self, picture: &Picture, column: usize, row: usize) -> Rgb {
        let middle = |at: usize, count: usize| (at as f32 + 0.5) / count as f32;
        let ([left, right], across) = neighbours(middle(column, picture.width()), self.size[0]);
        let ([top, bottom], down) = neighbours(middle(row, picture.height()), self.size[1]);
        let in_row = |row: usize| {
            self.colours[row * self.size[0] + left].lerp(&self.colours[row * self.size[0] + right], across)
        };
        let colour = rgb(picture.row(row)[column]);
        let difference = in_row(top).lerp(&in_row(bottom), down) - colour;
        colour + difference * likeness(difference, 4.0 * GRAIN)
    }
}
