//! An input's masses, and their place in the frame that all share.

use crate::jobs::hints::{self, Remedies};
use crate::picture::source::box_of;
use crate::picture::{Heavy, Source, Weighing};
use crate::transport::Masses;
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    /// With rows from the top down.
    pub masses: Masses,
    pub has_spacing: bool,
    /// Of the box that `warp` gives it.
    half_sides: [f64; 3],
    /// Whether its first pixel is in the bottom row.
    pub rows_rise: bool,
    /// On how it was read, without its name.
    pub reading: Vec<String>,
    pub hints: Vec<String>,
}

/// Where the inputs are put.
#[derive(Clone, Copy)]
pub enum Frame {
    /// Each on [−1, 1].
    Fitted,
    /// With their left, front, and top or bottom sides together.
    Top,
    Bottom,
}

impl Input {
    pub fn of_masses(name: &str, masses: Masses) -> Self {
        let spacing = masses.given_spacing();
        Self {
            name: name.into(),
            has_spacing: spacing.is_some(),
            half_sides: box_of(masses.shape(), spacing),
            masses,
            rows_rise: false,
            reading: Vec::new(),
            hints: Vec::new(),
        }
    }

    pub fn of_source(name: &str, source: &Source, heavy: Heavy) -> Result<Self> {
        let stored = source.stored();
        if let Some(least) = stored.negative {
            return Err(Error::Picture(format!(
                "{name} has negative values, down to {least}, and those cannot be masses; shift them, or set a range"
            )));
        }
        let weighing = Weighing { heavy, ..Weighing::default() };
        let mut tones = source.new_tones(&weighing, usize::MAX);
        if tones.values.iter().all(|&tone| tone == 0.0) {
            let (lacking, reversal) = (heavy.other().word(), weighing.reversal());
            return Err(Error::Picture(format!(
                "{name} has no mass: all of it is {lacking}, transparent or missing; if it is a drawing, make {reversal}"
            )));
        }
        let shape = &tones.shape[..if tones.shape[2] > 1 { 3 } else { 2 }];
        // Turning a slice round and each row back leaves the rows in the other order.
        tones.values.chunks_mut(shape[0] * shape[1]).for_each(<[f64]>::reverse);
        tones.values.chunks_mut(shape[0]).for_each(<[f64]>::reverse);
        let spacing =
            stored.sides.map_or([1.0; 3], |sides| [0, 1, 2].map(|axis| sides[axis] / tones.shape[axis] as f64));
        Ok(Self {
            name: name.into(),
            masses: Masses::new(shape, tones.values)?.with_spacing(&spacing)?,
            has_spacing: stored.has_spacing,
            half_sides: source.half_sides::<3>().into(),
            rows_rise: stored.rows_rise,
            reading: source.notes().to_vec(),
            hints: hints::on_weighing(source, &weighing, name, Remedies { empty_below: false, contrast: false }),
        })
    }

    pub fn dimension(&self) -> usize {
        self.masses.dimension()
    }

    pub fn placed(&self, frame: Frame) -> Masses {
        let masses = self.masses.clone();
        match frame {
            Frame::Fitted => masses.centred(&self.half_sides),
            Frame::Top => masses,
            Frame::Bottom => masses.ending_at_origin(1),
        }
    }
}
