//! What a spline is asked to satisfy at a collocation point.

use crate::numerics::geometry::symmetric::{cofactor, determinant, shift_to_determinant};
use crate::spline::Jet;
use crate::{Matrix, Point};

/// A collocation point.
pub struct Site<const D: usize> {
    pub simplex: usize,
    pub position: Point<D>,
    /// The outward unit normal on the boundary, and zero inside.
    pub normal: Point<D>,
    /// The size of the simplex: inside its cell's side, and on the boundary its height.
    pub size: f64,
    pub degree: f64,
}

/// A condition's residual at a point, and its derivatives.
pub struct Linearised<const D: usize> {
    pub residual: f64,
    /// By the value, gradient and Hessian of u.
    pub slope: Jet<D>,
    /// By the problem's constant.
    pub constant_slope: f64,
    /// Scales the row so that it weighs about as much as the others, whatever the mesh and degree.
    pub weight: f64,
}

/// An equation or a boundary condition. Besides u it may involve one unknown constant.
pub trait Condition<const D: usize>: Sync {
    fn linearise(&self, site: &Site<D>, jet: &Jet<D>, constant: f64) -> Linearised<D>;
}

/// Δu = f
pub struct Poisson<F>(pub F);

impl<const D: usize, F: Fn(&Point<D>) -> f64 + Sync> Condition<D> for Poisson<F> {
    fn linearise(&self, site: &Site<D>, jet: &Jet<D>, _: f64) -> Linearised<D> {
        Linearised {
            residual: jet.hessian.trace() - self.0(&site.position),
            slope: Jet { hessian: Matrix::identity(), ..Jet::zero() },
            constant_slope: 0.0,
            weight: site.size * site.size,
        }
    }
}

/// det D²u = constantᵈ · f, with u convex.
///
/// The residual is d·t, for the t that makes H − tI positive definite with that determinant. It
/// vanishes only for convex u, and its linearisation is elliptic even where u is not convex.
pub struct MongeAmpere<const D: usize, F> {
    pub density: F,
    /// H is D²u in coordinates divided by these factors, whose product is 1. On a long box they
    /// bring H close to a multiple of I.
    pub stretch: Point<D>,
}

impl<const D: usize, F: Fn(&Point<D>) -> f64 + Sync> Condition<D> for MongeAmpere<D, F> {
    fn linearise(&self, site: &Site<D>, jet: &Jet<D>, constant: f64) -> Linearised<D> {
        let dimension = D as f64;
        let stretch = self.stretch * self.stretch.transpose();
        let hessian = jet.hessian.component_mul(&stretch);
        let determinant = constant.abs().powi(D as i32) * (self.density)(&site.position);
        let shift = shift_to_determinant(&hessian, determinant);

        // Where f = 0 the cofactor can vanish. The floor then leaves the Laplacian.
        let mut cofactors = cofactor(&(hessian - Matrix::identity() * shift));
        cofactors += Matrix::identity() * (1e-12 * hessian.norm_squared().powf((dimension - 1.0) / 2.0)).max(1e-100);
        let scale = dimension / cofactors.trace();
        Linearised {
            residual: dimension * shift,
            slope: Jet { hessian: cofactors.component_mul(&stretch) * scale, ..Jet::zero() },
            constant_slope: -scale * dimension * determinant / constant,
            weight: site.size * site.size,
        }
    }
}

/// An equation on D²u, posed in each simplex's own frame if `frames` has one for it.
///
/// A frame has determinant 1, so Monge–Ampère's solutions stay the same. But in a flat cell the shift
/// then falls on the large curvature across it as much as on the small one along it.
pub struct Framed<const D: usize, C> {
    pub equation: C,
    pub frames: Vec<Matrix<D>>,
}

impl<const D: usize, C: Condition<D>> Condition<D> for Framed<D, C> {
    fn linearise(&self, site: &Site<D>, jet: &Jet<D>, constant: f64) -> Linearised<D> {
        let frame = self.frames.get(site.simplex);
        let hessian = frame.map_or(jet.hessian, |frame| frame.transpose() * jet.hessian * frame);
        let mut linear = self.equation.linearise(site, &Jet { hessian, ..*jet }, constant);
        if let Some(frame) = frame {
            linear.slope.hessian = frame * linear.slope.hessian * frame.transpose();
        }
        linear
    }
}

/// Δu = ((Δv)ᵈ + a·(f − det D²v))^(1/d), where v is the current iterate: Lai and Lee's Algorithm 1.
pub struct IteratedPoisson<F> {
    pub density: F,
    pub a: f64,
}

/// The right side of that equation.
pub fn next_laplacian<const D: usize>(hessian: &Matrix<D>, density: f64, a: f64) -> f64 {
    let power = hessian.trace().powi(D as i32) + a * (density - determinant(hessian));
    if D == 2 { power.max(0.0).sqrt() } else { power.cbrt() }
}

impl<const D: usize, F: Fn(&Point<D>) -> f64 + Sync> Condition<D> for IteratedPoisson<F> {
    fn linearise(&self, site: &Site<D>, jet: &Jet<D>, constant: f64) -> Linearised<D> {
        Poisson(|point: &Point<D>| next_laplacian(&jet.hessian, (self.density)(point), self.a))
            .linearise(site, jet, constant)
    }
}

/// u = g
pub struct BoundaryValue<G>(pub G);

impl<const D: usize, G: Fn(&Point<D>) -> f64 + Sync> Condition<D> for BoundaryValue<G> {
    fn linearise(&self, site: &Site<D>, jet: &Jet<D>, _: f64) -> Linearised<D> {
        Linearised {
            residual: jet.value - self.0(&site.position),
            slope: Jet { value: 1.0, ..Jet::zero() },
            constant_slope: 0.0,
            weight: site.degree * site.degree,
        }
    }
}

/// A condition on ∇u alone. The function returns the residual and its derivative by ∇u.
pub struct BoundaryGradient<R>(pub R);

impl<const D: usize, R: Fn(&Site<D>, &Point<D>) -> (f64, Point<D>) + Sync> Condition<D> for BoundaryGradient<R> {
    fn linearise(&self, site: &Site<D>, jet: &Jet<D>, _: f64) -> Linearised<D> {
        let (residual, gradient) = self.0(site, &jet.gradient);
        Linearised {
            residual,
            slope: Jet { gradient, ..Jet::zero() },
            constant_slope: 0.0,
            weight: 30.0 * site.size / site.degree,
        }
    }
}
