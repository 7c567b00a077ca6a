//! ImageJ's lines of `name=value`.

use super::units::in_micrometres;
use super::{Calibration, Description, after};
use crate::formats::decode::tiff::stack::{CHANNELS, SLICES, Stack, TIMES};

pub fn read(text: &str, resolution: [f64; 2]) -> Option<Description> {
    if !text.starts_with("ImageJ=") {
        return None;
    }
    let field = |name: &str| after(text, &format!("\n{name}="), &['\n', '\r']).map(str::trim);
    let number = |name: &str| field(name)?.parse::<f64>().ok();
    let count = |name: &str| number(name).map_or(1, |count| count as usize).max(1);
    let axes = vec![(count("channels"), CHANNELS), (count("slices"), SLICES), (count("frames"), TIMES)];

    // An axis may have a unit of its own.
    let scale = |name: &str| Some(in_micrometres(field(name)?)? / in_micrometres(field("unit")?)?);
    let [down, deep] = ["yunit", "zunit"].map(|name| scale(name).unwrap_or(1.0));
    // ImageJ leaves out a spacing of one unit.
    let depth = number("spacing").or(field("unit").map(|_| 1.0));
    let spacing = depth.map(|depth| [1.0 / resolution[0], down / resolution[1], deep * depth.abs()]);

    let calibration = number("cf").and_then(|function| {
        let coefficients = (0..5).map_while(|index| number(&format!("c{index}"))).collect();
        Calibration::new(function as i32, coefficients, field("zeroclip") == Some("true"))
    });
    Some(Description { stack: Stack { axes, ..Stack::default() }, spacing, calibration })
}
