//! exp and ln in single precision, without branches or tables, so that loops over them use vector
//! instructions. Unlike the system's, they give the same bits everywhere.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// Adding this rounds to a whole number, which then stands in the lowest bits.
const ROUNDER: f32 = 12_582_912.0;
const MANTISSA_BITS: u32 = 23;

/// For arguments between −87 and 87.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    let rounded = x * LOG2_E + ROUNDER;
    let rest = x - (rounded - ROUNDER) * LN_2;
    let series = [1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0].iter().fold(1.0 / 120.0, |sum, term| sum * rest + term);
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << MANTISSA_BITS))
}

/// For arguments that fit. A cast would check that, one number at a time.
#[inline(always)]
pub fn rounded(x: f32) -> i16 {
    (x + ROUNDER).to_bits() as i16
}

/// For positive, normal arguments.
#[inline(always)]
pub fn ln(x: f32) -> f32 {
    let octaves = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i32 >> MANTISSA_BITS;
    let rest = f32::from_bits(x.to_bits().wrapping_sub((octaves << MANTISSA_BITS) as u32));
    // ln r = 2 artanh((r − 1) / (r + 1))
    let ratio = (rest - 1.0) / (rest + 1.0);
    let square = ratio * ratio;
    octaves as f32 * LN_2 + ratio * (2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        for x in (-8000..=8000).map(|step| step as f32 / 100.0) {
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-5, "exp {x}");
            assert!((ln(x.exp()) - x).abs() < 2e-7 * (1.0 + x.abs()), "ln of exp {x}");
        }
    }
}
