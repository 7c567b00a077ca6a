//! A picture's colours as weighted points.

use crate::numerics::geometry::halving::halve;
use crate::numerics::random::Random;
use crate::picture::Picture;
use crate::transport::Cloud;
use crate::{Point, Result};

const SAMPLES: usize = 1 << 14;
/// A palette has up to two to the power of this many colours.
const HALVINGS: usize = 9;
/// Colours within so many levels of each other are not worth telling apart.
const LEAST_SPREAD: f64 = 0.1;
const DIRECTIONS: usize = 24;

/// The columns and rows of pixels that stand for equal shares of the picture's alpha. None if it is all transparent.
pub fn sample(picture: &Picture) -> Vec<[usize; 2]> {
    let total: u64 = picture.pixels().iter().map(|pixel| u64::from(pixel[3])).sum();
    let (share, mut random) = (total as f64 / SAMPLES as f64, Random::default());
    let (mut places, mut passed, mut next) = (Vec::with_capacity(SAMPLES), 0.0, share * random.share());
    for (index, pixel) in picture.pixels().iter().enumerate() {
        passed += f64::from(pixel[3]);
        while next < passed && places.len() < SAMPLES {
            places.push([index % picture.width(), index / picture.width()]);
            next = share * (places.len() as f64 + random.share());
        }
    }
    places
}

/// The means of groups of like colours, weighted by their sizes.
pub fn palette(colours: &[Point<3>]) -> Result<Cloud<3>> {
    let (mut order, mut means, mut sizes) = ((0..colours.len()).collect::<Vec<_>>(), Vec::new(), Vec::new());
    let mut groups = vec![(&mut order[..], HALVINGS)];
    while let Some((members, halvings)) = groups.pop() {
        let mean = members.iter().map(|&member| colours[member]).sum::<Point<3>>() / members.len() as f64;
        let is_spread = members.iter().any(|&member| (colours[member] - mean).norm() > LEAST_SPREAD);
        if let Some(count) = halve(members, colours).filter(|_| halvings > 0 && is_spread) {
            let (first, second) = members.split_at_mut(count);
            groups.extend([(first, halvings - 1), (second, halvings - 1)]);
        } else {
            means.push(mean);
            sizes.push(members.len() as f64);
        }
    }
    Cloud::new(means, sizes)
}

/// The mean distance between two sets' quantiles along directions all round. It is the area between their cumulative
/// distributions, which needs no sorting.
pub fn quantile_difference(sets: [&[Point<3>]; 2]) -> f64 {
    const BINS_TO_A_LEVEL: f64 = 8.0;
    /// No colour is further from black.
    const REACH: f64 = 442.0;
    let area_along = |index: usize| {
        // A spiral by the golden angle covers half the sphere evenly.
        let (height, angle) = ((index as f64 + 0.5) / DIRECTIONS as f64, 2.399_963 * index as f64);
        let width = (1.0 - height * height).sqrt();
        let direction = Point::from([width * angle.cos(), width * angle.sin(), height]);
        let mut surplus = vec![0.0; (2.0 * REACH * BINS_TO_A_LEVEL) as usize];
        for (colours, sign) in sets.into_iter().zip([1.0, -1.0]) {
            for colour in colours {
                surplus[((colour.dot(&direction) + REACH) * BINS_TO_A_LEVEL) as usize] += sign / colours.len() as f64;
            }
        }
        surplus.iter().fold((0.0, 0.0), |(below, area): (f64, f64), bin| (below + bin, area + below.abs())).1
    };
    (0..DIRECTIONS).map(area_along).sum::<f64>() / (DIRECTIONS as f64 * BINS_TO_A_LEVEL)
}
