//! The memory of a collocation system, estimated from its counts alone.

use crate::Error;
use crate::runtime::memory::Budget;

/// The factor's entries over n·log₂n in 2D and n^(4/3) in 3D, for n unknowns: on a slender mesh,
/// and on a compact one with some to spare.
const FILL: [[f64; 2]; 2] = [[8.0, 26.0], [16.0, 130.0]];

#[derive(Clone, Copy)]
pub struct Size<const D: usize> {
    pub simplices: usize,
    pub degree: usize,
    pub collocation_degree: usize,
}

impl<const D: usize> Size<D> {
    pub fn least_bytes(self) -> f64 {
        self.bytes(FILL[D - 2][0])
    }

    pub fn most_bytes(self) -> f64 {
        self.bytes(FILL[D - 2][1])
    }

    fn bytes(self, fill: f64) -> f64 {
        let points = |degree: usize| (1..=D).map(|k| (degree + k) as f64 / k as f64).product::<f64>();
        let rows = self.simplices as f64 * points(self.degree) * points(self.collocation_degree);
        let unknowns = self.simplices as f64 * (self.degree as f64).powi(D as i32) / [2.0, 6.0][D - 2];
        8.0 * (rows + fill * unknowns * if D == 2 { unknowns.log2() } else { unknowns.cbrt() })
    }

    /// Names a lower degree and a coarser mesh that fit.
    pub fn refusal(self, needed: f64, budget: Budget) -> Error {
        let fits = |size: &Self| budget.holds(size.most_bytes());
        let lower = (2..self.degree).rev().map(|degree| Self { degree, collocation_degree: degree + 1, ..self });
        let fewer = std::iter::successors(Some(self.simplices), |count| Some(count * 9 / 10));
        let fewer = fewer.skip(1).take_while(|&count| count > 0).map(|simplices| Self { simplices, ..self });
        let by_degree = lower.into_iter().find(fits).map(|size| format!("degree {}", size.degree));
        let by_mesh = fewer.into_iter().find(fits).map(|size| {
            let factor = (self.simplices as f64 / size.simplices as f64).powf(1.0 / D as f64);
            format!("{} simplices (about {:.1} times the h)", size.simplices, (10.0 * factor).ceil() / 10.0)
        });
        budget.refusal(needed, by_degree.into_iter().chain(by_mesh).reduce(|one, other| format!("{one}, or {other},")))
    }
}
