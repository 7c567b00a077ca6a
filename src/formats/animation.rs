//! The motion as an animated GIF.

use std::f64::consts::PI;
use std::io::{self, Write};

use crate::numerics::parallel;
use crate::picture::Picture;
use crate::{Error, Result};

const STEPS: usize = 24;
const MAX_SIZE: usize = 1024;
/// In hundredths of a second.
const DELAYS: [u16; 2] = [5, 90];
/// From 1 (the best palette) to 30 (the quickest).
const PALETTE_SPEED: i32 = 15;

/// The motion from the source to the target and back, on white.
pub struct Animation(Vec<gif::Frame<'static>>);

impl Animation {
    /// `draw` makes the square picture of that size at a time from 0 to 1.
    pub(crate) fn new(size: usize, draw: impl Fn(f64) -> Result<Picture>) -> Result<Self> {
        if size > MAX_SIZE {
            return Err(Error::setting("size", format!("a GIF takes at most {MAX_SIZE} pixels, not {size}")));
        }
        let at = |step: usize| draw((1.0 - (PI * step as f64 / STEPS as f64).cos()) / 2.0);
        let pictures = (0..=STEPS).map(at).collect::<Result<Vec<_>>>()?;
        let encode = |step: usize| {
            let on_white = |&[red, green, blue, alpha]: &[u8; 4]| {
                [red, green, blue].map(|own| 255 - (u16::from(255 - own) * u16::from(alpha) / 255) as u8)
            };
            let rgb: Vec<u8> = pictures[step].pixels().iter().flat_map(on_white).collect();
            let mut frame = gif::Frame::from_rgb_speed(size as u16, size as u16, &rgb, PALETTE_SPEED);
            frame.delay = DELAYS[usize::from(step.is_multiple_of(STEPS))];
            frame.make_lzw_pre_encoded();
            frame
        };
        Ok(Self(parallel::map(pictures.len(), 1, encode)))
    }

    /// Writes a GIF that repeats for ever.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_gif(&self, output: impl Write) -> io::Result<()> {
        let write = || {
            let mut encoder = gif::Encoder::new(output, self.0[0].width, self.0[0].height, &[])?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            self.0
                .iter()
                .chain(self.0[1..STEPS].iter().rev())
                .try_for_each(|frame| encoder.write_lzw_pre_encoded_frame(frame))?;
            encoder.into_inner().map(drop)
        };
        write().map_err(io::Error::other)
    }
}
