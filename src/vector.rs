//! Loops over long vectors, written so that the compiler uses vector instructions in every build.

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Independent sums, because the compiler may not reorder a single one.
    const LANES: usize = 8;
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

/// Scales the entries so that they sum to 1.
pub fn normalise(entries: &mut [f64]) {
    let scale = 1.0 / entries.iter().sum::<f64>();
    entries.iter_mut().for_each(|entry| *entry *= scale);
}
