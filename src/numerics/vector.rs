//! Loops over long vectors, written so that the compiler uses vector instructions in every build.
//! Sums run in independent lanes, because the compiler may not reorder a single one.

use crate::numerics::pack::{LANES, Pack};
use crate::numerics::tensor::Real;

pub fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let sums = a.iter().zip(b).fold(Pack::default(), |sums, (&a, &b)| sums + Pack(a) * Pack(b));
    total(sums.0.into_iter().chain(a_rest.iter().zip(b_rest).map(|(&a, &b)| a * b)))
}

pub fn sum_by<T: Real>(entries: &[T], term: impl Fn(T) -> T + Copy) -> T {
    let (packs, rest) = entries.as_chunks::<LANES>();
    let sums = packs.iter().fold(Pack::default(), |sums, &pack| sums + Pack(pack).map(term));
    total(sums.0.into_iter().chain(rest.iter().copied().map(term)))
}

fn total<T: Real>(terms: impl Iterator<Item = T>) -> T {
    terms.fold(T::default(), |sum, term| sum + term)
}

/// The least and the greatest of entries that are no NaN.
pub fn range(entries: &[f64]) -> [f64; 2] {
    let (mut least, mut greatest) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    let mut widen = |entries: &[f64]| {
        for ((least, greatest), &entry) in least.iter_mut().zip(&mut greatest).zip(entries) {
            *least = if entry < *least { entry } else { *least };
            *greatest = if entry > *greatest { entry } else { *greatest };
        }
    };
    let (packs, rest) = entries.as_chunks::<LANES>();
    packs.iter().for_each(|pack| widen(pack));
    widen(rest);
    [least.into_iter().fold(f64::INFINITY, f64::min), greatest.into_iter().fold(f64::NEG_INFINITY, f64::max)]
}

pub fn add_scaled<T: Real>(sum: &mut [T], factor: T, term: &[T]) {
    sum.iter_mut().zip(term).for_each(|(sum, &term)| *sum += factor * term);
}

/// Scales the entries so that they sum to 1.
pub fn normalise(entries: &mut [f64]) {
    let scale = 1.0 / sum_by(entries, |entry| entry);
    entries.iter_mut().for_each(|entry| *entry *= scale);
}

/// The same for users' weights, whose sum could overflow.
pub fn proportions(weights: &[f64]) -> Vec<f64> {
    let greatest = largest(weights.iter().copied());
    let mut shares: Vec<f64> = weights.iter().map(|weight| weight / greatest).collect();
    normalise(&mut shares);
    shares
}

/// The largest absolute value. A NaN counts as infinite.
pub fn largest(entries: impl Iterator<Item = f64>) -> f64 {
    entries.fold(0.0, |largest, entry| if entry.is_nan() { f64::INFINITY } else { entry.abs().max(largest) })
}

/// The entries' indices, from that of the greatest to that of the least.
pub fn descending_order(entries: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..entries.len()).collect();
    order.sort_by(|&a, &b| entries[b].total_cmp(&entries[a]));
    order
}
