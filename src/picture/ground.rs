//! What lies behind a picture's transparent parts. `www/src/ui/grounds.ts` chooses in the same way.

use super::Picture;
use super::pixels::{opaque, over};
use super::tones::LUMA;

/// Tried in turn where a picture cannot be seen on the usual ground: dark, white and grey.
const STAND_INS: [[u8; 3]; 3] = [[38, 41, 49], [255, 255, 255], [128, 131, 138]];
/// Tones that differ by less, of 255, run into each other.
const NEAR: f32 = 48.0;
/// So much of an outline may be lost in its ground.
const TOLERATED_LOSS: f32 = 0.25;

fn tone(colour: &[u8]) -> f32 {
    LUMA.iter().zip(colour).map(|(&weight, &level)| weight as f32 / 1e4 * f32::from(level)).sum()
}

impl Picture {
    /// The same on an opaque ground of this red, green and blue.
    #[must_use]
    pub fn on_ground(mut self, ground: [u8; 3]) -> Self {
        self.repaint(|_, _, own| over(own, opaque(ground)));
        self
    }

    /// The tones of the pixels that show, and lie beside one that does not.
    fn outline_tones(&self) -> impl Iterator<Item = f32> {
        let (pixels, width) = (self.pixels(), self.width());
        let across = (1..pixels.len()).filter(move |index| index % width > 0).map(|index| [index - 1, index]);
        let down = (width..pixels.len()).map(move |index| [index - width, index]);
        across.chain(down).filter_map(|pair| match pair.map(|index| &pixels[index]) {
            [shown, clear] | [clear, shown] if shown[3] >= 128 && clear[3] < 128 => Some(tone(shown)),
            _ => None,
        })
    }
}

/// The `usual` ground, or if the outlines of these pictures would be lost in that, one on which they can be seen.
pub fn ground_for<'a>(pictures: impl IntoIterator<Item = &'a Picture>, usual: [u8; 3]) -> [u8; 3] {
    let tones: Vec<f32> = pictures.into_iter().flat_map(Picture::outline_tones).collect();
    let tolerated = (TOLERATED_LOSS * tones.len() as f32) as usize;
    let lost = |ground: &[u8; 3]| tones.iter().filter(|own| (*own - tone(ground)).abs() < NEAR).count().max(tolerated);
    [usual].into_iter().chain(STAND_INS).min_by_key(lost).unwrap_or(usual)
}
