//! From stored values to pixels that can be drawn, and lumas that keep their depth.

use super::scale::Scale;
use crate::formats::raster::Raster;
use crate::picture::Picture;
use crate::picture::tones::LUMA;

/// Red, green, blue and alpha from 0 to 1. The colours are NaN where a value is missing.
type Tone = [f64; 4];

fn read_tones(raster: &Raster, scale: &Scale, [row, slice]: [usize; 2], values: &mut [f64], tones: &mut [Tone]) {
    let layout = &raster.layout;
    let colours = layout.colours();
    tones.fill([1.0; 4]);
    for channel in (0..layout.shape[0]).rev() {
        raster.read_row(channel, row, slice, values);
        for (tone, &value) in tones.iter_mut().zip(&*values) {
            if channel == colours {
                tone[3] = if value > 0.0 { (value / scale.opaque).min(1.0) } else { 0.0 };
                continue;
            }
            let own = scale.tone(if layout.is_premultiplied && tone[3] > 0.0 { value / tone[3] } else { value });
            let own = if layout.is_negative { 1.0 - own } else { own };
            if colours == 1 { tone[..3].fill(own) } else { tone[channel] = own }
        }
    }
}

/// The mean of some pixels, which is missing if all of them are.
#[derive(Clone, Copy, Default)]
struct Mean {
    /// With alpha multiplied into the colours.
    sums: Tone,
    count: f64,
    is_known: bool,
}

impl Mean {
    fn add(&mut self, [red, green, blue, alpha]: Tone) {
        let is_known = !(red + green + blue).is_nan();
        let own = if is_known { [red * alpha, green * alpha, blue * alpha, alpha] } else { [0.0, 0.0, 0.0, alpha] };
        self.sums = std::array::from_fn(|channel| self.sums[channel] + own[channel]);
        self.count += 1.0;
        self.is_known |= is_known;
    }

    fn pixel_and_luma(&self) -> ([u8; 4], f32) {
        let [red, green, blue, alpha] = self.sums;
        let colour = [red, green, blue].map(|sum| sum / alpha.max(f64::MIN_POSITIVE));
        let luma = (0..3).map(|channel| colour[channel] * f64::from(LUMA[channel])).sum::<f64>() / 1e4;
        let pixel = [colour[0], colour[1], colour[2], alpha / self.count].map(|tone| (255.0 * tone + 0.5) as u8);
        (pixel, if self.is_known { luma as f32 } else { f32::NAN })
    }
}

/// One slice, averaged down to `size`. Its lumas are appended to `lumas`, with NaN where values are missing.
pub fn toned(
    raster: &Raster,
    slice: usize,
    scale: &Scale,
    size: [usize; 2],
    mut lumas: Option<&mut Vec<f32>>,
) -> Picture {
    let [_, width, height, _] = raster.layout.shape;
    let edge = |index: usize, from: usize, to: usize| (index as u64 * from as u64 / to as u64) as usize;
    let columns: Vec<_> = (0..width).map(|column| edge(column, size[0], width)).collect();
    let (mut values, mut tones) = (vec![0.0; width], vec![[0.0; 4]; width]);
    let (mut means, mut pixels) = (vec![Mean::default(); size[0]], Vec::with_capacity(size[0] * size[1]));
    for row in 0..height {
        read_tones(raster, scale, [row, slice], &mut values, &mut tones);
        columns.iter().zip(&tones).for_each(|(&column, &tone)| means[column].add(tone));
        if edge(row + 1, size[1], height) > edge(row, size[1], height) {
            for mean in &mut means {
                let (pixel, luma) = std::mem::take(mean).pixel_and_luma();
                pixels.push(pixel);
                lumas.iter_mut().for_each(|lumas| lumas.push(luma));
            }
        }
    }
    Picture::new(size[0], size[1], pixels.into_flattened()).expect("the size fits the pixels")
}

/// For rasters whose bytes are those of pictures.
pub fn lumas_of_pictures(rasters: &[Raster]) -> Vec<f32> {
    let luma = |pixel: &[u8; 4]| (0..3).map(|channel| LUMA[channel] * u32::from(pixel[channel])).sum::<u32>();
    let mut lumas = Vec::with_capacity(rasters.iter().map(|raster| raster.layout.voxels()).sum());
    for raster in rasters {
        lumas.extend(raster.bytes.as_chunks().0.iter().map(|pixel| luma(pixel) as f32 / 2_550_000.0));
    }
    lumas
}
