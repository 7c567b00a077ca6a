//! The masses of Laguerre cells by their definition, with no polygons.

use brenier::transport::Density;
use brenier::{Lattice, Point};

/// From so many samples along each side of a pixel.
pub fn recount(density: &Density<2>, sites: &[Point<2>], weights: &[f64], samples: usize) -> Vec<f64> {
    let half_pixel = Point::from_fn(|axis, _| density.half_sides()[axis] / density.shape()[axis] as f64);
    let offsets: Vec<_> = Lattice::centres(&half_pixel, [samples; 2]).points().collect();
    let total = density.values().iter().sum::<f64>() * offsets.len() as f64;
    let power = |place: Point<2>, own: usize| (place - sites[own]).norm_squared() - weights[own];
    let least =
        |place, among: &[usize]| *among.iter().min_by(|&&a, &&b| power(place, a).total_cmp(&power(place, b))).unwrap();
    let (everyone, mut masses) = (Vec::from_iter(0..sites.len()), vec![0.0; sites.len()]);
    let pixels = Lattice::centres(density.half_sides(), density.shape());
    for (centre, value) in pixels.points().zip(density.values()).filter(|pixel| *pixel.1 > 0.0) {
        // The difference of two powers is linear, which rules most sites out for the whole pixel.
        let best = least(centre, &everyone);
        let lead = |own: usize| power(centre, own) - power(centre, best);
        let may_win = |&own: &usize| lead(own) <= 2.0 * (sites[own] - sites[best]).abs().dot(&half_pixel);
        let rivals: Vec<_> = (0..sites.len()).filter(may_win).collect();
        offsets.iter().for_each(|offset| masses[least(centre + offset, &rivals)] += value / total);
    }
    masses
}
