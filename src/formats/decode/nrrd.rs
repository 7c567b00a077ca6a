//! NRRD volumes with their data in the same file. No maintained crate reads them.

use std::collections::HashMap;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::handedness;
use super::limits::{check_end, claim, fault, read_exactly, skip};
use crate::Result;
use crate::formats::ReadOptions;
use crate::formats::raster::Number::{self, Float, Signed, Unsigned};
use crate::formats::raster::{Layout, Raster};

const FORMAT: &str = "NRRD";
const MAX_HEADER: usize = 1 << 20;

/// By names in lower case and without spaces.
struct Fields(HashMap<String, String>);

impl Fields {
    /// And the bytes after the empty line that ends them.
    fn read(file: &[u8]) -> Result<(Self, &[u8])> {
        let (mut fields, mut length) = (HashMap::new(), 0);
        let mut is_ended = false;
        for line in file[..file.len().min(MAX_HEADER)].split_inclusive(|&byte| byte == b'\n') {
            length += line.len();
            let line = String::from_utf8_lossy(line).trim().to_lowercase();
            is_ended = line.is_empty();
            if is_ended {
                break;
            } else if let Some((name, value)) = line.split_once(':').filter(|(_, value)| !value.starts_with('=')) {
                fields.insert(name.replace(' ', ""), value.trim().to_string());
            }
        }
        if fields.contains_key("datafile") {
            return Err(fault(FORMAT, "is only a header; save it with its data attached, as one .nrrd file"));
        }
        if is_ended { Ok((Self(fields), &file[length..])) } else { Err(fault(FORMAT, "is cut short in its header")) }
    }

    fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    fn unread(&self, name: &str, advice: &str) -> crate::Error {
        let value: String = self.get(name).chars().take(60).collect();
        fault(FORMAT, format!("has {value:?} as its {name}, which is not read{advice}"))
    }

    fn number(&self) -> Result<Number> {
        Ok(match self.get("type").trim_end_matches("_t").trim_start_matches("signed ").trim_end_matches(" int") {
            "uchar" | "unsigned char" | "uint8" => Unsigned(1),
            "ushort" | "unsigned short" | "uint16" => Unsigned(2),
            "uint" | "unsigned" | "uint32" => Unsigned(4),
            "ulonglong" | "unsigned long long" | "uint64" => Unsigned(8),
            "char" | "int8" => Signed(1),
            "short" | "int16" => Signed(2),
            "int" | "int32" => Signed(4),
            "longlong" | "long long" | "int64" => Signed(8),
            "float" => Float(4),
            "double" => Float(8),
            _ => return Err(self.unread("type", "")),
        })
    }

    /// The step along each axis, which is NaN for one that is not in space. Empty if the file has none.
    fn directions(&self) -> Vec<Vec<f64>> {
        let directions = self.get("spacedirections").replace("none", "(none)");
        let vector = |text: &str| text.trim().trim_end_matches(')').split(',').map(number_or_nan).collect();
        directions.split('(').skip(1).map(vector).collect()
    }

    /// The lengths of those steps.
    fn steps(&self) -> Vec<f64> {
        let length = |vector: &Vec<f64>| vector.iter().map(|part| part.powi(2)).sum::<f64>().sqrt();
        match self.get("spacedirections") {
            "" => self.get("spacings").split_whitespace().map(|step| number_or_nan(step).abs()).collect(),
            _ => self.directions().iter().map(length).collect(),
        }
    }

    /// Positive if these axes are right-handed in the body, and NaN if the file does not say.
    fn hand(&self, axes: &[Option<usize>]) -> f64 {
        let of_space = match self.get("space").trim_end_matches("-time") {
            "right-anterior-superior" | "ras" | "rast" | "left-posterior-superior" | "lps" | "lpst" => 1.0,
            "scanner-xyz" | "3d-right-handed" => 1.0,
            "left-anterior-superior" | "las" | "last" | "3d-left-handed" => -1.0,
            _ => f64::NAN,
        };
        let directions = self.directions();
        let part = |axis: usize, part: usize| directions.get(axes[axis]?)?.get(part).copied();
        of_space * handedness::of_steps(|axis, own| part(axis, own).unwrap_or(f64::NAN))
    }

    fn kind(&self, axis: usize) -> Option<&str> {
        self.get("kinds").split_whitespace().nth(axis)
    }

    /// Which axes hold the channels or time points, the columns, the rows and the slices.
    fn axes(&self, sizes: &[u64]) -> Result<[Option<usize>; 4]> {
        let steps = self.steps();
        let is_in_space = |axis: &usize| match self.kind(*axis) {
            Some("domain" | "space") => true,
            Some("???" | "none") | None => {
                !(steps.get(*axis).is_some_and(|step| step.is_nan()) && steps.iter().any(|step| step.is_finite()))
            }
            Some(_) => false,
        };
        let (space, others): (Vec<_>, Vec<_>) = (0..sizes.len()).partition(is_in_space);
        match (space.len(), others.len()) {
            (2 | 3, 0 | 1) => Ok([others.first(), space.first(), space.get(1), space.get(2)].map(|axis| axis.copied())),
            _ => Err(self.unread("sizes", "; it takes two or three axes in space, and perhaps one more")),
        }
    }
}

fn number_or_nan(text: &str) -> f64 {
    text.trim().parse().unwrap_or(f64::NAN)
}

pub fn decode(file: &[u8], options: &ReadOptions) -> Result<Raster> {
    let (fields, data) = Fields::read(file)?;
    let sizes: Option<Vec<u64>> = fields.get("sizes").split_whitespace().map(|size| size.parse().ok()).collect();
    let sizes = sizes.filter(|sizes| sizes.len() <= 4).ok_or_else(|| fields.unread("sizes", ""))?;
    let (axes, declared) = (fields.axes(&sizes)?, fields.number()?);
    let is_text = matches!(fields.get("encoding"), "ascii" | "text" | "txt");
    let number = if is_text { Float(8) } else { declared };
    let shape = claim(FORMAT, axes.map(|axis| axis.map_or(1, |axis| sizes[axis])), number, 0.0, options)?;
    let bytes = read_values(&fields, data, shape.iter().product::<usize>() * number.bytes(), is_text)?;

    let mut layout = Layout { number, ..Layout::packed(shape, declared) };
    layout.strides = axes.map(|axis| axis.map_or(0, |axis| sizes[..axis].iter().product::<u64>() as isize));
    layout.is_big_endian = match fields.get("endian") {
        _ if is_text || number.bytes() == 1 => false,
        "little" => false,
        "big" => true,
        _ => return Err(fields.unread("endian", "")),
    };
    let steps = fields.steps();
    if steps.iter().any(|step| step.is_finite()) {
        let step = |axis: Option<usize>| axis.and_then(|axis| steps.get(axis).copied()).unwrap_or(f64::NAN);
        layout.spacing = Some([axes[1], axes[2], axes[3]].map(step));
    }
    let is_time = axes[0].and_then(|axis| fields.kind(axis)) == Some("time");
    let other_axis = match shape[0] {
        1 => String::new(),
        3 | 4 if !is_time => " The other axis holds the colour channels.".into(),
        count => {
            layout.shape[0] = 1;
            let name = if is_time { "time points" } else { "channels" };
            format!(" The other axis has {count} {name}. All but the first were left out.")
        }
    };
    layout
        .notes
        .push(format!("NRRD's axes run to the right, downwards and to the front, as they are stored.{other_axis}"));
    // Those three are left-handed.
    handedness::note_if_mirrored(&mut layout, -fields.hand(&axes[1..]), "image[:, :, ::-1] in SimpleITK");
    Ok(Raster { layout, bytes })
}

fn read_values(fields: &Fields, data: &[u8], length: usize, is_text: bool) -> Result<Vec<u8>> {
    let skipped = |name: &str| match fields.get(name) {
        "" => Ok(0),
        count => {
            count.parse().ok().filter(|count| (-1..1 << 24).contains(count)).ok_or_else(|| fields.unread(name, ""))
        }
    };
    let (lines, bytes): (i64, i64) = (skipped("lineskip")?, skipped("byteskip")?);
    let mut data = data.splitn(lines.max(0) as usize + 1, |&byte| byte == b'\n').last().unwrap_or_default();
    let mut input: Box<dyn Read> = match fields.get("encoding") {
        _ if is_text => return read_words(data.get(bytes.max(0) as usize..).unwrap_or_default(), length),
        "raw" => {
            // −1 says that the data end with the file.
            data = &data[if bytes == -1 { data.len().saturating_sub(length) } else { 0 }..];
            Box::new(data)
        }
        "gzip" | "gz" if bytes >= 0 => Box::new(MultiGzDecoder::new(data)),
        _ => return Err(fields.unread("encoding", "; save it as raw or gzip")),
    };
    skip(FORMAT, &mut input, bytes.max(0) as u64)?;
    let values = read_exactly(FORMAT, &mut input, length)?;
    check_end(FORMAT, &mut input)?;
    Ok(values)
}

/// As doubles with the least byte first.
fn read_words(text: &[u8], length: usize) -> Result<Vec<u8>> {
    let words = text.split(|byte| byte.is_ascii_whitespace() || *byte == b',').filter(|word| !word.is_empty());
    let mut bytes = Vec::with_capacity(length);
    for word in words.take(length / 8) {
        let value: f64 = str::from_utf8(word).ok().and_then(|word| word.parse().ok()).ok_or_else(|| {
            fault(
                FORMAT,
                format!("has {:?} where a number belongs", String::from_utf8_lossy(&word[..word.len().min(24)])),
            )
        })?;
        bytes.extend(value.to_le_bytes());
    }
    if bytes.len() < length { Err(fault(FORMAT, "is cut short")) } else { Ok(bytes) }
}
