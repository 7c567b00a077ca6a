//! The residual and the Newton matrix as docs/mathematics.md writes them, one point at a time. They
//! are far too slow to solve with, and are what the fast forms are tested against.

use nalgebra::{DMatrix, DVector};

use crate::numerics::geometry::symmetric::{cofactor, determinant};
use crate::numerics::geometry::{flatten, unflatten};
use crate::spline::knots::{GAUSS, Knots};
use crate::spline::{GridSpline, Jet, Potential};
use crate::transport::Target;
use crate::transport::spline::tuning::TUNING;
use crate::{Matrix, Point};

/// det D²u = f / g(∇u) on a grid.
pub struct Plain<'a, const D: usize> {
    pub knots: &'a [Knots; D],
    pub target: &'a Target<D>,
    pub g: &'a dyn Fn(&Point<D>) -> f64,
    /// Points and weights for integrating over [0, 1].
    pub rule: &'a [(f64, f64)],
    /// τ for a map that does not stretch the side, or 0 for no tether.
    pub tether: f64,
}

/// A point of a side of the box.
struct OnSide<const D: usize> {
    x: Point<D>,
    ds: f64,
    /// The outward normal, and the axis along which it lies.
    n: Point<D>,
    axis: usize,
    /// The nearest of the solver's Gauss points, and the depth of the layer that it stands for.
    inside: Point<D>,
    depth: f64,
}

impl<const D: usize> Plain<'_, D> {
    /// R = M − F·ΣM/ΣF, with Fᵢ = ∫ φᵢ f
    pub fn residual(&self, u: &GridSpline<D>, f: &dyn Fn(&Point<D>) -> f64) -> DVector<f64> {
        let covered = self.covered(u);
        let source: DVector<f64> = self.in_box().map(|(x, dx)| self.phi(&x) * f(&x) * dx).sum();
        &covered - &source * (covered.sum() / source.sum())
    }

    /// Mᵢ = ∫ φᵢ g(p) det H  +  ∮ φᵢ g(p) (γ(p)⁻ᵈ − 1)/d · p·cof(H)n  +  ∮ τ s n·∇φᵢ
    pub fn covered(&self, u: &GridSpline<D>) -> DVector<f64> {
        let inside = self.in_box().map(|(x, dx)| {
            let Jet { gradient: p, hessian: h, .. } = u.jet(&x);
            self.phi(&x) * (self.g)(&p) * determinant(&h) * dx
        });
        let on_sides = self.on_sides().map(|side| {
            let Jet { gradient: p, hessian: h, .. } = u.jet(&side.x);
            let gamma = self.target.gauge(&p).0;
            let cone = (p - self.target.centre()).dot(&(cofactor(&h) * side.n)) / D as f64;
            let gap = self.phi(&side.x) * (self.g)(&p) * (gamma.powi(-(D as i32)) - 1.0) * cone;
            let pull = self.grad_phi(&side.inside) * as_column(&side.n) * self.tau(&side) * self.shortfall(&p, &side);
            (gap + pull) * side.ds
        });
        inside.chain(on_sides).sum()
    }

    /// Kᵢⱼ = ∫ ∇φᵢ·g(p) cof(H)∇φⱼ, for a convex u. Where the sides land on the target's boundary and there
    /// is no tether, −K is the derivative of M. The gap and the tether add an estimate of theirs.
    pub fn newton_matrix(&self, u: &GridSpline<D>) -> DMatrix<f64> {
        let form = |x: &Point<D>, a: Matrix<D>| {
            self.grad_phi(x) * DMatrix::from_column_slice(D, D, a.as_slice()) * self.grad_phi(x).transpose()
        };
        let inside = self.in_box().map(|(x, dx)| {
            let Jet { gradient: p, hessian: h, .. } = u.jet(&x);
            form(&x, cofactor(&h) * (self.g)(&p) * dx)
        });
        let on_sides = self.on_sides().map(|side| {
            let (Jet { gradient: p, hessian: h, .. }, across) = (u.jet(&side.x), side.n * side.n.transpose());
            // The gap resists bending like a layer of its thickness.
            let gap = (cofactor(&(h + across * self.shortfall(&p, &side).abs())) - cofactor(&h)) * (self.g)(&p);
            form(&side.inside, (gap + across * TUNING.tether.damping * self.tau(&side)) * side.ds)
        });
        inside.chain(on_sides).fold(DMatrix::zeros(self.nodes(), self.nodes()), |sum, term| sum + term)
    }

    /// s: how far p lies short of the target's boundary, along the side's normal.
    fn shortfall(&self, p: &Point<D>, side: &OnSide<D>) -> f64 {
        let (gamma, slope) = self.target.gauge(p);
        (1.0 - gamma) / slope.dot(&side.n).abs().max(TUNING.tether.least_facing * slope.norm())
    }

    fn tau(&self, side: &OnSide<D>) -> f64 {
        let stretch = |axis: usize| self.target.reach()[axis] / self.knots[axis].edges()[0].abs();
        self.tether * side.depth * (0..D).filter(|&axis| axis != side.axis).map(stretch).product::<f64>()
    }

    fn nodes(&self) -> usize {
        self.knots.iter().map(Knots::nodes).product()
    }

    /// All φᵢ at a point.
    fn phi(&self, x: &Point<D>) -> DVector<f64> {
        self.basis(x, None)
    }

    /// All ∇φᵢ at a point, as rows.
    fn grad_phi(&self, x: &Point<D>) -> DMatrix<f64> {
        DMatrix::from_columns(&std::array::from_fn::<_, D, _>(|axis| self.basis(x, Some(axis))))
    }

    /// The products of one B-spline for each axis, of which one may be differentiated.
    fn basis(&self, x: &Point<D>, differentiated: Option<usize>) -> DVector<f64> {
        let cell: [usize; D] = std::array::from_fn(|axis| self.knots[axis].cell_of(x[axis]));
        let mut values = DVector::zeros(self.nodes());
        for offset in (0..3_usize.pow(D as u32)).map(|index| unflatten(index, [3; D])) {
            let factor = |axis: usize| {
                self.knots[axis].basis(cell[axis], x[axis])[usize::from(differentiated == Some(axis))][offset[axis]]
            };
            let node = std::array::from_fn(|axis| cell[axis] + offset[axis]);
            values[flatten(node, self.knots.each_ref().map(Knots::nodes))] = (0..D).map(factor).product();
        }
        values
    }

    fn rule_along(&self, axis: usize) -> Vec<(f64, f64)> {
        let in_cell = |ends: &[f64]| {
            let (start, width) = (ends[0], ends[1] - ends[0]);
            self.rule.iter().map(move |(share, weight)| (start + share * width, weight * width))
        };
        self.knots[axis].edges().windows(2).flat_map(in_cell).collect()
    }

    /// Points with their weights for integrating over the box.
    fn in_box(&self) -> impl Iterator<Item = (Point<D>, f64)> {
        product_rule(std::array::from_fn(|axis| self.rule_along(axis)))
    }

    fn on_sides(&self) -> impl Iterator<Item = OnSide<D>> {
        (0..D).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]).flat_map(move |(axis, outward)| {
            let edges = self.knots[axis].edges();
            let outer = if outward < 0.0 { &edges[..2] } else { &edges[edges.len() - 2..] };
            let (end, width) = (outer[usize::from(outward > 0.0)], outer[1] - outer[0]);
            let n = Point::from_fn(|own, _| if own == axis { outward } else { 0.0 });
            let rules = std::array::from_fn(|own| if own == axis { vec![(end, 1.0)] } else { self.rule_along(own) });
            product_rule(rules).map(move |(x, ds)| OnSide {
                x,
                ds,
                n,
                axis,
                inside: x - n * GAUSS[0] * width,
                depth: width / 2.0,
            })
        })
    }
}

fn product_rule<const D: usize>(rules: [Vec<(f64, f64)>; D]) -> impl Iterator<Item = (Point<D>, f64)> {
    let shape = rules.each_ref().map(Vec::len);
    (0..shape.iter().product()).map(move |index| {
        let picks: [_; D] = std::array::from_fn(|axis| rules[axis][unflatten(index, shape)[axis]]);
        (picks.map(|pick| pick.0).into(), picks.iter().map(|pick| pick.1).product())
    })
}

fn as_column<const D: usize>(vector: &Point<D>) -> DVector<f64> {
    DVector::from_column_slice(vector.as_slice())
}
