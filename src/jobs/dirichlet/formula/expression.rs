//! A parsed formula, and its exact first and second derivatives by the chain rule.

use crate::Point;
use crate::spline::Jet;

/// A function's value and its first two derivatives.
pub type Function = fn(f64) -> [f64; 3];

const LOGARITHM: Function = |t| [t.ln(), t.recip(), -t.powi(-2)];
const EXPONENTIAL: Function = |t| [t.exp(); 3];
const RECIPROCAL: Function = |t| [t.recip(), -t.powi(-2), 2.0 * t.powi(-3)];

pub const FUNCTIONS: [(&str, Function); 15] = [
    ("exp", EXPONENTIAL),
    ("log", LOGARITHM),
    ("ln", LOGARITHM),
    ("sqrt", |t| [t.sqrt(), 0.5 / t.sqrt(), -0.25 / (t * t.sqrt())]),
    ("cbrt", |t| [t.cbrt(), t.cbrt() / (3.0 * t), -2.0 * t.cbrt() / (9.0 * t * t)]),
    ("abs", |t| [t.abs(), t.signum(), 0.0]),
    ("sin", |t| [t.sin(), t.cos(), -t.sin()]),
    ("cos", |t| [t.cos(), -t.sin(), -t.cos()]),
    ("tan", |t| [t.tan(), t.cos().powi(-2), 2.0 * t.tan() * t.cos().powi(-2)]),
    ("asin", |t| [t.asin(), (1.0 - t * t).powf(-0.5), t * (1.0 - t * t).powf(-1.5)]),
    ("acos", |t| [t.acos(), -(1.0 - t * t).powf(-0.5), -t * (1.0 - t * t).powf(-1.5)]),
    ("atan", |t| [t.atan(), (1.0 + t * t).recip(), -2.0 * t * (1.0 + t * t).powi(-2)]),
    ("sinh", |t| [t.sinh(), t.cosh(), t.sinh()]),
    ("cosh", |t| [t.cosh(), t.sinh(), t.cosh()]),
    ("tanh", |t| [t.tanh(), t.cosh().powi(-2), -2.0 * t.tanh() * t.cosh().powi(-2)]),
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
            Self::Constant(constant) => Self::Constant(function(constant)[0]),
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
            Self::Call(function, argument) => return chain(&argument.jet(point), function),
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
                chain(&product(&chain(&left.jet(point), LOGARITHM), &right.jet(point)), EXPONENTIAL)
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

fn power(base: f64, exponent: f64) -> [f64; 3] {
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
