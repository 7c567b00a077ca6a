//! Units of length, as ImageJ and OME spell them.

pub fn in_micrometres(unit: &str) -> Option<f64> {
    Some(match unit {
        "pm" => 1e-6,
        "Å" | "\\u00C5" | "\\u212B" | "&#197;" => 1e-4,
        "nm" => 1e-3,
        // A µ in Latin-1 arrives as the replacement character.
        "µm" | "μm" | "um" | "micron" | "microns" | "\\u00B5m" | "&#181;m" | "\u{fffd}m" => 1.0,
        "mm" => 1e3,
        "cm" => 1e4,
        "in" | "inch" => 25_400.0,
        "m" | "meter" => 1e6,
        _ => return None,
    })
}
