//! Gauss rules on triangles and tetrahedra.

/// Points in barycentric coordinates, with weights that sum to 1.
pub type Rule = Vec<([f64; 4], f64)>;

/// The rule with `count` points along each of `dimension` directions, which is exact up to the
/// degree 2·count − 1. It is Stroud's conical product: each coordinate takes a share of what is left.
pub fn on_simplex(dimension: usize, count: usize) -> Rule {
    let mut rule = vec![([1.0, 0.0, 0.0, 0.0], 1.0)];
    for corner in 0..dimension {
        let line = gauss_jacobi(count, (dimension - 1 - corner) as f64);
        let mut extended = Vec::new();
        for (at, weight) in rule {
            for &(share, own_weight) in &line {
                let mut split = at;
                (split[corner], split[corner + 1]) = (at[corner] * share, at[corner] * (1.0 - share));
                extended.push((split, weight * own_weight));
            }
        }
        rule = extended;
    }
    rule
}

/// Points and weights on [0, 1] for the weight function (1 − t)^power, scaled to sum to 1.
fn gauss_jacobi(count: usize, power: f64) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for _ in 0..count {
        // All roots are real, so Newton's method from their left reaches the first that is not divided out.
        let mut x = -1.0;
        for _ in 0..100 {
            let (value, slope) = jacobi(count, power, x);
            let found: f64 = points.iter().map(|(root, _)| 1.0 / (x - root)).sum();
            let step = value / (slope - value * found);
            x -= step;
            if step.abs() < 1e-15 {
                break;
            }
        }
        points.push((x, 1.0 / ((1.0 - x * x) * jacobi(count, power, x).1.powi(2))));
    }
    let total: f64 = points.iter().map(|point| point.1).sum();
    points.into_iter().map(|(x, weight)| ((1.0 + x) / 2.0, weight / total)).collect()
}

/// The Jacobi polynomial Pₙ^(α, 0) and its derivative, for n ≥ 1.
fn jacobi(degree: usize, alpha: f64, x: f64) -> (f64, f64) {
    let (mut before, mut last) = ((1.0, 0.0), (((alpha + 2.0) * x + alpha) / 2.0, (alpha + 2.0) / 2.0));
    for n in (2..=degree).map(|n| n as f64) {
        let sum = 2.0 * n + alpha;
        let divisor = 2.0 * n * (n + alpha) * (sum - 2.0);
        let slope = (sum - 1.0) * sum * (sum - 2.0) / divisor;
        let factor = slope * x + (sum - 1.0) * alpha * alpha / divisor;
        let back = 2.0 * (n + alpha - 1.0) * (n - 1.0) * sum / divisor;
        (before, last) =
            (last, (factor * last.0 - back * before.0, slope * last.0 + factor * last.1 - back * before.1));
    }
    last
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn monomials_up_to_the_promised_degree_have_their_exact_means() {
        let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
        for (dimension, count) in (1..=3).flat_map(|dimension| [1, 2, 5, 21].map(|count| (dimension, count))) {
            let rule = on_simplex(dimension, count);
            for first in 0..2 * count {
                let last = 2 * count - 1 - first;
                let term = |(at, weight): &([f64; 4], f64)| {
                    weight * at[0].powi(first as i32) * at[dimension].powi(last as i32)
                };
                let exact =
                    factorial(dimension) * factorial(first) * factorial(last) / factorial(first + last + dimension);
                assert!(
                    (rule.iter().map(term).sum::<f64>() / exact - 1.0).abs() < 1e-11,
                    "{dimension}, {count}, {first}"
                );
            }
        }
    }
}
