//! A parsed formula, and its exact first and second derivatives by the chain rule.

use std::f64::consts::FRAC_PI_2;

use self::Shape::{Arc, Kinked, Root, Smooth, Tangent, Wave};
use crate::Point;
use crate::spline::Jet;

#[derive(Clone, Copy, Debug)]
pub struct Function {
    /// Its value and its first two derivatives.
    pub jet: fn(f64) -> [f64; 3],
    pub shape: Shape,
}

/// What it takes to bound a function. It is monotone but for the places named here.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// It may turn at 0.
    Smooth,
    /// It turns at 0, sharply.
    Kinked,
    /// It is singular at 0, and has no value under `from`.
    Root { from: f64 },
    /// It is singular at ±1, and has no value beyond.
    Arc,
    /// It is 1 at `crest`, and has the period 2π.
    Wave { crest: f64 },
    /// It has poles at the odd multiples of π/2.
    Tangent,
}

const fn function(shape: Shape, jet: fn(f64) -> [f64; 3]) -> Function {
    Function { jet, shape }
}

pub const LOGARITHM: Function = function(Root { from: 0.0 }, |t| [t.ln(), t.recip(), -t.powi(-2)]);
pub const EXPONENTIAL: Function = function(Smooth, |t| [t.exp(); 3]);
const RECIPROCAL: fn(f64) -> [f64; 3] = |t| [t.recip(), -t.powi(-2), 2.0 * t.powi(-3)];

pub const FUNCTIONS: [(&str, Function); 15] = [
    ("exp", EXPONENTIAL),
    ("log", LOGARITHM),
    ("ln", LOGARITHM),
    ("sqrt", function(Root { from: 0.0 }, |t| [t.sqrt(), 0.5 / t.sqrt(), -0.25 / (t * t.sqrt())])),
    ("cbrt", function(Root { from: f64::MIN }, |t| [t.cbrt(), t.cbrt() / (3.0 * t), -2.0 * t.cbrt() / (9.0 * t * t)])),
    ("abs", function(Kinked, |t| [t.abs(), t.signum(), 0.0])),
    ("sin", function(Wave { crest: FRAC_PI_2 }, |t| [t.sin(), t.cos(), -t.sin()])),
    ("cos", function(Wave { crest: 0.0 }, |t| [t.cos(), -t.sin(), -t.cos()])),
    ("tan", function(Tangent, |t| [t.tan(), t.cos().powi(-2), 2.0 * t.tan() * t.cos().powi(-2)])),
    ("asin", function(Arc, |t| [t.asin(), (1.0 - t * t).powf(-0.5), t * (1.0 - t * t).powf(-1.5)])),
    ("acos", function(Arc, |t| [t.acos(), -(1.0 - t * t).powf(-0.5), -t * (1.0 - t * t).powf(-1.5)])),
    ("atan", function(Smooth, |t| [t.atan(), (1.0 + t * t).recip(), -2.0 * t * (1.0 + t * t).powi(-2)])),
    ("sinh", function(Smooth, |t| [t.sinh(), t.cosh(), t.sinh()])),
    ("cosh", function(Smooth, |t| [t.cosh(), t.sinh(), t.cosh()])),
    ("tanh", function(Smooth, |t| [t.tanh(), t.cosh().powi(-2), -2.0 * t.tanh() * t.cosh().powi(-2)])),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

#[derive(Clone, Debug)]
pub enum Expression {
    Constant(f64),
    /// One past the point's last counts as zero.
    Coordinate(usize),
    Call(Function, Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
}

impl Expression {
    pub fn call(function: Function, argument: Self) -> Self {
        match argument {
            Self::Constant(constant) => Self::Constant((function.jet)(constant)[0]),
            _ => Self::Call(function, Box::new(argument)),
        }
    }

    /// Constant parts are worked out at once, which also makes x^(1+1) a whole power.
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        let is_constant = matches!([&left, &right], [Self::Constant(_), Self::Constant(_)]);
        let binary = Self::Binary(operator, Box::new([left, right]));
        if is_constant { Self::Constant(binary.jet::<2>(&Point::zeros()).value) } else { binary }
    }

    pub fn jet<const D: usize>(&self, point: &Point<D>) -> Jet<D> {
        let (operator, [left, right]) = match self {
            Self::Constant(value) => return Jet { value: *value, ..Jet::zero() },
            Self::Coordinate(axis) => {
                let gradient = Point::<D>::from_fn(|own, _| f64::from(own == *axis));
                return Jet { value: gradient.dot(point), gradient, ..Jet::zero() };
            }
            Self::Call(function, argument) => return chain(&argument.jet(point), function.jet),
            Self::Binary(operator, operands) => (operator, &**operands),
        };
        let pair = || (left.jet(point), right.jet(point));
        match (operator, left, right) {
            (Operator::Multiply, &Self::Constant(factor), other) => scaled(&other.jet(point), factor),
            (Operator::Divide, other, &Self::Constant(divisor)) => {
                let jet = other.jet(point);
                Jet { value: jet.value / divisor, ..scaled(&jet, divisor.recip()) }
            }
            (Operator::Power, base, &Self::Constant(exponent)) => chain(&base.jet(point), |t| power(t, exponent)),
            (Operator::Power, ..) => {
                chain(&product(&chain(&left.jet(point), LOGARITHM.jet), &right.jet(point)), EXPONENTIAL.jet)
            }
            (Operator::Multiply, ..) => product(&left.jet(point), &right.jet(point)),
            (Operator::Divide, ..) => product(&left.jet(point), &chain(&right.jet(point), RECIPROCAL)),
            (Operator::Add | Operator::Subtract, ..) => {
                let ((a, b), sign) = (pair(), if *operator == Operator::Add { 1.0 } else { -1.0 });
                Jet {
                    value: a.value + sign * b.value,
                    gradient: a.gradient + b.gradient * sign,
                    hessian: a.hessian + b.hessian * sign,
                }
            }
            (Operator::Min | Operator::Max, ..) => {
                let (a, b) = pair();
                if a.value.is_nan() || (!b.value.is_nan() && (a.value < b.value) == (*operator == Operator::Min)) {
                    a
                } else {
                    b
                }
            }
        }
    }
}

pub fn power(base: f64, exponent: f64) -> [f64; 3] {
    if exponent == 2.0 {
        return [base * base, 2.0 * base, 2.0];
    }
    let term = |factor: f64, lower: f64| if factor == 0.0 { 0.0 } else { factor * base.powf(exponent - lower) };
    [term(1.0, 0.0), term(exponent, 1.0), term(exponent * (exponent - 1.0), 2.0)]
}

#[inline(always)]
fn chain<const D: usize>(inner: &Jet<D>, outer: impl Fn(f64) -> [f64; 3]) -> Jet<D> {
    let [value, slope, curvature] = outer(inner.value);
    let hessian = inner.hessian * slope + inner.gradient * (inner.gradient * curvature).transpose();
    Jet { value, gradient: inner.gradient * slope, hessian }
}

#[inline(always)]
fn scaled<const D: usize>(jet: &Jet<D>, factor: f64) -> Jet<D> {
    Jet { value: jet.value * factor, gradient: jet.gradient * factor, hessian: jet.hessian * factor }
}

fn product<const D: usize>(a: &Jet<D>, b: &Jet<D>) -> Jet<D> {
    let mixed = a.gradient * b.gradient.transpose();
    let hessian = a.hessian * b.value + b.hessian * a.value + mixed + mixed.transpose();
    Jet { value: a.value * b.value, gradient: a.gradient * b.value + b.gradient * a.value, hessian }
}
