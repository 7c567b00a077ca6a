//! Filtered look-ups in a picture, for a map that may shrink it a hundredfold along any direction.

use crate::picture::Picture;
use crate::picture::pixels::Colour;
use crate::picture::pyramid::Pyramid;
use crate::picture::sampling::{Place, interpolated};

/// The most look-ups along the long axis of a pixel's footprint.
const MAX_TAPS: f32 = 8.0;

/// One slice of a scene's colouring, with its smaller copies at hand.
pub struct Texture<'a> {
    picture: &'a Picture,
    halvings: &'a [Picture],
}

/// How to average over the part of the picture that one pixel covers.
#[derive(Clone, Copy, Default)]
pub struct Footprint {
    level: f32,
    taps: u32,
    step: Place,
}

impl<'a> Texture<'a> {
    pub fn new(pyramid: &'a Pyramid) -> Self {
        Self { picture: &pyramid.picture, halvings: pyramid.halvings() }
    }

    /// For a pixel whose sides span these two steps.
    pub fn footprint(&self, sides: [Place; 2]) -> Footprint {
        let size = Place::new(self.picture.width() as f32, self.picture.height() as f32);
        let [a, b] = sides.map(|side| side.component_mul(&size));
        // The axes of the ellipse that the pixel's circle becomes.
        let (xx, xy, yy) = (a.x * a.x + b.x * b.x, a.x * a.y + b.x * b.y, a.y * a.y + b.y * b.y);
        let (mean, spread) = ((xx + yy) / 2.0, (((xx - yy) / 2.0).powi(2) + xy * xy).sqrt());
        if mean + spread <= 1.0 {
            return Footprint { level: 0.0, taps: 1, step: Place::zeros() };
        }
        let (long, short) = ((mean + spread).sqrt(), (mean - spread).max(1.0).sqrt());
        let direction = if xx >= yy { Place::new(mean + spread - yy, xy) } else { Place::new(xy, mean + spread - xx) };
        let taps = (long / short + 0.7).clamp(1.0, MAX_TAPS) as u32;
        let step = direction.component_div(&size) * (long / taps as f32 / direction.norm().max(1e-12));
        // Linear interpolation blurs already, so the level errs on the sharp side.
        Footprint { level: ((long / taps as f32).max(short).log2() - 0.5).max(0.0), taps, step }
    }

    #[inline]
    pub fn sample(&self, place: Place, footprint: &Footprint) -> Colour {
        let along_taps = |level: usize| {
            let picture =
                level.min(self.halvings.len()).checked_sub(1).map_or(self.picture, |index| &self.halvings[index]);
            let first = place - footprint.step * ((footprint.taps - 1) as f32 / 2.0);
            (0..footprint.taps)
                .fold(Colour::zeros(), |sum, tap| sum + interpolated(picture, first + footprint.step * tap as f32))
        };
        let level = footprint.level as usize;
        let (finer, share) = (along_taps(level), footprint.level - level as f32);
        (if share > 0.0 { finer.lerp(&along_taps(level + 1), share) } else { finer }) * (footprint.taps as f32).recip()
    }
}
