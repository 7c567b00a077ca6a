//! NIfTI-1 and NIfTI-2 volumes. The `nifti` crate reads only the first, and a few fields are all that is needed.

use std::io::Read;

use super::handedness;
use super::limits::{check_end, claim, fault, read_exactly, skip};
use crate::Result;
use crate::formats::ReadOptions;
use crate::formats::raster::Number::{self, Float, Signed, Unsigned};
use crate::formats::raster::{Layout, Raster};

const FORMAT: &str = "NIfTI";
/// What is unpacked only to be skipped: extensions, and the later volumes of a series.
const MAX_SKIPPED_BYTES: f64 = 1e9;

/// A field's place in the header, and its kind of number.
type Field = (usize, Number);

struct Version {
    length: usize,
    magic: usize,
    datatype: Field,
    dim: Field,
    pixdim: Field,
    vox_offset: Field,
    /// `scl_inter` follows it.
    scl_slope: Field,
    /// `sform_code` follows it.
    qform_code: Field,
    /// The first of three rows of four.
    srow_x: Field,
}

const VERSIONS: [Version; 2] = [
    Version {
        length: 348,
        magic: 344,
        datatype: (70, Signed(2)),
        dim: (40, Signed(2)),
        pixdim: (76, Float(4)),
        vox_offset: (108, Float(4)),
        scl_slope: (112, Float(4)),
        qform_code: (252, Signed(2)),
        srow_x: (280, Float(4)),
    },
    Version {
        length: 540,
        magic: 4,
        datatype: (12, Signed(2)),
        dim: (16, Signed(8)),
        pixdim: (104, Float(8)),
        vox_offset: (168, Signed(8)),
        scl_slope: (176, Float(8)),
        qform_code: (344, Signed(4)),
        srow_x: (400, Float(8)),
    },
];

/// The kind of number and the channels.
fn datatype(code: f64) -> Result<(Number, u64)> {
    Ok(match code as u16 {
        2 => (Unsigned(1), 1),
        4 => (Signed(2), 1),
        8 => (Signed(4), 1),
        16 => (Float(4), 1),
        64 => (Float(8), 1),
        128 => (Unsigned(1), 3),
        256 => (Signed(1), 1),
        512 => (Unsigned(2), 1),
        768 => (Unsigned(4), 1),
        1024 => (Signed(8), 1),
        1280 => (Unsigned(8), 1),
        2304 => (Unsigned(1), 4),
        32 | 1792 | 2048 => return Err(fault(FORMAT, "holds complex numbers; save their magnitude")),
        _ => return Err(fault(FORMAT, format!("has the datatype {code}, which is not read; save it as float32"))),
    })
}

pub fn decode(input: &mut dyn Read, options: &ReadOptions) -> Result<Raster> {
    let mut header = read_exactly(FORMAT, input, 4)?;
    let is_big_endian = header[0] == 0;
    let version = &VERSIONS[usize::from(Signed(4).read(&header, is_big_endian) != 348.0)];
    header.extend(read_exactly(FORMAT, input, version.length - 4)?);
    if !header[version.magic..].starts_with(b"n+") {
        return Err(fault(FORMAT, "is only a header, as of Analyze; save it and its .img as one .nii file"));
    }
    let field = |(at, number): Field, index: usize| {
        number.read(&header[at + index * number.bytes()..][..number.bytes()], is_big_endian)
    };

    let (number, channels) = datatype(field(version.datatype, 0))?;
    let axes = field(version.dim, 0);
    let count = |axis: usize| if axis as f64 > axes { 1.0 } else { field(version.dim, axis) };
    if !(2.0..=7.0).contains(&axes) || (1..=7).any(|axis| count(axis) < 0.0) {
        return Err(fault(FORMAT, "is damaged: its axes make no picture or volume"));
    }
    let shape = claim(FORMAT, [channels, count(1) as u64, count(2) as u64, count(3) as u64], number, 0.0, options)?;
    let length = shape.iter().product::<usize>() * number.bytes();
    let volumes: f64 = (4..=7).map(|axis| count(axis).max(1.0)).product();
    // Four bytes always follow the header, even where the offset says otherwise.
    let before = (field(version.vox_offset, 0) - version.length as f64).max(4.0);
    let after = (volumes - 1.0) * length as f64;
    if before + after > MAX_SKIPPED_BYTES {
        let problem = format!("claims {:.1e} bytes beside its first volume, past the limit of 1 GB", before + after);
        return Err(fault(FORMAT, format!("{problem}; save that volume alone")));
    }
    skip(FORMAT, input, before as u64)?;
    let bytes = read_exactly(FORMAT, input, length)?;
    skip(FORMAT, input, after as u64)?;
    check_end(FORMAT, input)?;

    let mut layout = Layout::packed(shape, number);
    layout.is_big_endian = is_big_endian;
    layout.spacing = Some([1, 2, 3].map(|axis| field(version.pixdim, axis).abs()));
    layout.flip(2);
    layout.rows_rise = true;
    layout.notes.push("NIfTI's three axes run to the right, upwards and to the front, as they are stored.".into());
    let hand = match [0, 1].map(|index| field(version.qform_code, index) > 0.0) {
        [_, true] => handedness::of_steps(|row, column| field(version.srow_x, 4 * row + column)),
        // A quaternion only turns, and `qfac` holds the sign.
        [true, false] => field(version.pixdim, 0),
        [false, false] => 0.0,
    };
    handedness::note_if_mirrored(&mut layout, hand, "image.slicer[:, :, ::-1] in NiBabel");
    if volumes > 1.0 {
        layout.notes.push(format!("The file is a series of {volumes} volumes. All but the first were left out."));
    }
    let [slope, intercept] = [0, 1].map(|index| field(version.scl_slope, index));
    let calibration = [slope, if intercept.is_finite() { intercept } else { 0.0 }];
    if slope.is_normal() && calibration != [1.0, 0.0] && channels == 1 {
        (layout.calibration, layout.white) = (calibration, None);
        layout.notes.push("The values were calibrated by the file's slope and intercept.".into());
    }
    Ok(Raster { layout, bytes })
}
