//! Bounds on a formula over a simplex, and on how much of it may hide between points that sample the simplex.
//!
//! This is interval arithmetic with a linear part beside it, as in affine arithmetic. Without that part, x² − 2x + 1
//! would seem to vanish far from 1. Round-off is ignored: the bounds only guide a search, whose finds are evaluated.

use std::f64::consts::{FRAC_PI_2, PI};

use super::expression::{EXPONENTIAL, Expression, Function, LOGARITHM, Operator, Shape, power};
use crate::mesh::MAX_CORNERS;

/// Samples follow exp, sin and their kin while the argument changes by no more than this.
const GENTLE_CHANGE: f64 = 2.0;
/// They follow a root, a logarithm or a reciprocal while its distance from the singular point changes by this factor.
const GENTLE_RATIO: f64 = 3.0;
/// They follow whole powers up to this anywhere.
const GENTLE_POWER: f64 = 8.0;

type Range = [f64; 2];

const EVERYTHING: Range = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub range: Range,
    /// How much of the range comes from parts that are too steep, narrow or kinked for samples to follow.
    pub hidden: f64,
    /// A linear function, by its values at the corners, from which the formula is at most `slack` away.
    linear: [f64; MAX_CORNERS],
    slack: f64,
}

fn hull(values: &[f64]) -> Range {
    let ends = values.iter().fold([f64::NAN; 2], |[low, high], &value| [low.min(value), high.max(value)]);
    if ends[0].is_nan() { EVERYTHING } else { ends }
}

/// As far as bounds go, 0·∞ is 0.
fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

/// Whether a range holds `first` + k·`period` for a whole k.
fn holds_one_of([low, high]: Range, first: f64, period: f64) -> bool {
    ((low - first) / period).ceil() <= ((high - first) / period).floor()
}

/// Whether a range keeps well away from a singular point.
fn avoids([low, high]: Range, point: f64, ratio: f64) -> bool {
    let [near, far] = hull(&[(low - point).abs(), (high - point).abs()]);
    (low > point || high < point) && far <= ratio * near
}

impl Bounds {
    /// Of what is within `slack` of a linear function with these values at the corners.
    pub fn near(linear: [f64; MAX_CORNERS], slack: f64) -> Self {
        Self { range: EVERYTHING, hidden: 0.0, linear, slack }.tightened()
    }

    fn within(range: Range, hidden: f64) -> Self {
        let slack = (range[1] - range[0]) / 2.0;
        let (middle, slack) = if slack.is_finite() { (range[0] + slack, slack) } else { (0.0, f64::INFINITY) };
        Self { range, hidden, linear: [middle; MAX_CORNERS], slack }.tightened()
    }

    fn tightened(self) -> Self {
        let [low, high] = hull(&self.linear);
        let range = [self.range[0].max(low - self.slack), self.range[1].min(high + self.slack)];
        // Round-off may cross the ends, and a formula that has overflowed has no width.
        let range = hull(&range);
        Self { range, hidden: self.hidden.min((range[1] - range[0]).max(0.0)), ..self }
    }

    fn width(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    fn size(&self) -> f64 {
        self.range[1].max(-self.range[0])
    }

    fn plus(&self, other: &Self, sign: f64) -> Self {
        let [low, high] = hull(&other.range.map(|end| sign * end));
        let sum = Self {
            range: [self.range[0] + low, self.range[1] + high],
            hidden: self.hidden + other.hidden,
            linear: std::array::from_fn(|corner| self.linear[corner] + sign * other.linear[corner]),
            slack: self.slack + other.slack,
        };
        sum.tightened()
    }

    fn times(&self, other: &Self) -> Self {
        let [(middle, reach), (other_middle, other_reach)] = [self, other].map(|own| {
            let [low, high] = hull(&own.linear);
            (low.midpoint(high), (high - low) / 2.0 + own.slack)
        });
        let linear = |corner: usize| middle * other.linear[corner] + other_middle * (self.linear[corner] - middle);
        let product = Self {
            range: hull(self.range.map(|end| other.range.map(|own| times(end, own))).as_flattened()),
            hidden: times(self.hidden, other.size()) + times(other.hidden, self.size()),
            linear: std::array::from_fn(linear),
            slack: times(middle.abs(), other.slack) + times(other_middle.abs(), self.slack) + times(reach, other_reach),
        };
        product.tightened()
    }

    /// Through a function that is monotone but for `turns`. One that is not gentle here may hide all its range.
    fn through(&self, function: &dyn Fn(f64) -> [f64; 3], ends: Range, turns: &[f64], is_gentle: bool) -> Self {
        let [first, last] = ends.map(function);
        let range = turns.iter().fold(hull(&[first[0], last[0]]), |[low, high], &turn| [low.min(turn), high.max(turn)]);
        // The slope may be steepest between the ends, but where the function is gentle not by much.
        let slope = first[1].abs().max(last[1].abs()).max((range[1] - range[0]) / self.width());
        Self::within(range, if is_gentle { times(self.hidden, slope) } else { f64::INFINITY })
    }

    fn call(&self, Function { jet, shape }: Function) -> Self {
        let range @ [low, high] = self.range;
        let is_short = self.width() <= GENTLE_CHANGE;
        let at_zero = [jet(0.0_f64.max(low).min(high))[0]];
        match shape {
            Shape::Smooth => self.through(&jet, range, &at_zero, is_short),
            Shape::Kinked => self.through(&jet, range, &at_zero, low > 0.0 || high < 0.0),
            Shape::Root { from } => {
                self.through(&jet, range.map(|end| end.max(from)), &[], avoids(range, 0.0, GENTLE_RATIO))
            }
            Shape::Arc => {
                let is_gentle = avoids(range, -1.0, GENTLE_RATIO) && avoids(range, 1.0, GENTLE_RATIO);
                self.through(&jet, range.map(|end| end.clamp(-1.0, 1.0)), &[], is_gentle)
            }
            Shape::Wave { crest } => {
                let turn = |at: f64, value: f64| if holds_one_of(range, at, 2.0 * PI) { value } else { f64::NAN };
                self.through(&jet, range, &[turn(crest, 1.0), turn(crest + PI, -1.0)], is_short)
            }
            Shape::Tangent if holds_one_of(range, FRAC_PI_2, PI) => Self::within(EVERYTHING, f64::INFINITY),
            Shape::Tangent => {
                let pole = FRAC_PI_2 + PI * (low.midpoint(high) / PI - 0.5).round();
                self.through(&jet, range, &[], avoids(range, pole, GENTLE_RATIO))
            }
        }
    }

    fn power(&self, exponent: f64) -> Self {
        if exponent == 2.0 {
            let square = self.times(self);
            let least = 0.0_f64.max(self.range[0]).min(self.range[1]).powi(2);
            return Self { range: [square.range[0].max(least), square.range[1]], ..square }.tightened();
        }
        let is_whole = exponent.fract() == 0.0;
        let ends @ [low, high] = if is_whole { self.range } else { self.range.map(|end| end.max(0.0)) };
        let around_zero = [-0.0, 0.0].map(|zero: f64| zero.powf(exponent));
        let turns = [
            if low < 0.0 && high >= 0.0 { around_zero[0] } else { f64::NAN },
            if low <= 0.0 && high > 0.0 { around_zero[1] } else { f64::NAN },
        ];
        let is_gentle = (is_whole && (0.0..=GENTLE_POWER).contains(&exponent))
            || avoids(self.range, 0.0, GENTLE_RATIO.min((GENTLE_CHANGE / exponent.abs()).exp()));
        self.through(&|base| power(base, exponent), ends, &turns, is_gentle)
    }

    /// The greater of two if `sign` is 1, and the less if it is −1.
    fn extreme(&self, other: &Self, sign: f64) -> Self {
        let lead = self.plus(other, -1.0);
        let [least, most] = hull(&lead.range.map(|end| sign * end));
        if least > 0.0 || most < 0.0 {
            return if least > 0.0 { *self } else { *other };
        }
        let pick = if sign > 0.0 { f64::max } else { f64::min };
        let range = [0, 1].map(|end| pick(self.range[end], other.range[end]));
        Self::within(range, lead.width() + self.hidden + other.hidden)
    }
}

impl Expression {
    /// From those of x, y and z.
    pub fn bounds(&self, coordinates: &[Bounds; 3]) -> Bounds {
        let (operator, [left, right]) = match self {
            Self::Constant(value) => return Bounds::within([*value; 2], 0.0),
            Self::Coordinate(axis) => return coordinates[*axis],
            Self::Call(function, argument) => return argument.bounds(coordinates).call(*function),
            Self::Binary(operator, operands) => (operator, &**operands),
        };
        let (a, b) = (left.bounds(coordinates), right.bounds(coordinates));
        match (operator, right) {
            (Operator::Add, _) => a.plus(&b, 1.0),
            (Operator::Subtract, _) => a.plus(&b, -1.0),
            (Operator::Multiply, _) => a.times(&b),
            (Operator::Divide, _) => a.times(&b.power(-1.0)),
            (Operator::Power, &Self::Constant(exponent)) => a.power(exponent),
            (Operator::Power, _) => a.call(LOGARITHM).times(&b).call(EXPONENTIAL),
            (Operator::Min, _) => a.extreme(&b, -1.0),
            (Operator::Max, _) => a.extreme(&b, 1.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::Formula;
    use super::super::expression::FUNCTIONS;
    use crate::Point;
    use crate::numerics::random::Random;
    use crate::spline::Potential;

    #[test]
    fn every_value_on_a_triangle_lies_within_the_bounds() {
        let calls = FUNCTIONS.map(|(name, _)| format!("{name}(3x y - 2y + 0.2) * (x - y)"));
        let powers = ["-3", "-2", "-0.5", "0", "1.5", "2", "3", "20", "y"].map(|own| format!("(x^2 - y)^({own})"));
        let others = ["max(x, y^2) - min(x y, 0.1)", "x/(y - 0.3)", "x^2 - 0.8x + 0.16"].map(String::from);
        let mut random = Random::default();
        let mut next = || random.share();
        for text in calls.iter().chain(&powers).chain(&others) {
            let formula = Formula::<2>::parse(text).unwrap();
            for size in [3.0, 0.5, 0.01].repeat(40) {
                let start = Point::<2>::from_fn(|_, _| 2.0 * next() - 1.5);
                let [a, b, c] = [(); 3].map(|()| start + Point::<2>::from_fn(|_, _| size * next()));
                let [low, high] = formula.bounds(&[a, b, c], 0.0).range;
                for _ in 0..30 {
                    let value = formula.value(&a.lerp(&b, next()).lerp(&c, next()));
                    let margin = 1e-9 * value.abs();
                    assert!(!(value < low - margin || value > high + margin), "{text}: {value} in {low} to {high}");
                }
            }
        }
    }

    #[test]
    fn only_what_is_narrow_or_kinked_may_hide() {
        let triangle = [[0.3, 0.2], [0.5, 0.2], [0.4, 0.4]].map(Point::from);
        let hidden = |text| Formula::<2>::parse(text).unwrap().bounds(&triangle, 0.0).hidden;
        for text in ["exp(x y) + sin(5x)/(1 + y^2)", "abs(x - y + 0.01) + max(x, y - 0.01)", "sqrt(x^2 + y^2)"] {
            assert_eq!(hidden(text), 0.0, "{text}");
        }
        assert!((hidden("9x + 5exp(-1e6 ((x - 0.4)^2 + (y - 0.3)^2))") - 5.0).abs() < 1e-9);
        assert!(hidden("9x + 5exp(-1e6 (x^2 - 1.8x + 0.81))") < 1e-99);
    }
}
