//! Quadratic B-splines along one axis.

use crate::numerics::tensor::Banded;

/// Gauss's two points, as fractions of a cell.
pub const GAUSS: [f64; 2] = [0.211_324_865_405_187_13, 0.788_675_134_594_812_9];

/// The three B-splines that are not zero on a cell, at one point: by order of derivative, then
/// from left to right.
pub type LocalBasis = [[f64; 3]; 3];

/// The edges of the cells along an axis. The end knots are triple, so cell c carries the
/// B-splines c, c + 1 and c + 2.
#[derive(Clone, Debug, PartialEq)]
pub struct Knots {
    edges: Vec<f64>,
}

impl Knots {
    pub fn new(edges: Vec<f64>) -> Self {
        Self { edges }
    }

    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    pub fn cells(&self) -> usize {
        self.edges.len() - 1
    }

    /// The number of B-splines.
    pub fn nodes(&self) -> usize {
        self.cells() + 2
    }

    /// Points outside belong to the nearest cell.
    pub fn cell_of(&self, position: f64) -> usize {
        self.edges[1..self.cells()].partition_point(|&edge| edge <= position)
    }

    /// The edge `index − back`, with the end ones repeated.
    fn edge(&self, index: usize, back: usize) -> f64 {
        self.edges[index.saturating_sub(back).min(self.cells())]
    }

    /// A quadratic's coefficient for a B-spline is its blossom at these two knots.
    pub fn inner_knots(&self, node: usize) -> (f64, f64) {
        (self.edge(node, 1), self.edge(node, 0))
    }

    /// The integral of a B-spline.
    pub fn volume(&self, node: usize) -> f64 {
        (self.edge(node + 1, 0) - self.edge(node, 2)) / 3.0
    }

    /// The cell's ends, and the leading coefficients of the B-splines that vanish at them.
    fn piece(&self, cell: usize) -> ([f64; 2], [f64; 2]) {
        let (start, end) = (self.edges[cell], self.edges[cell + 1]);
        let spans = [end - self.edge(cell, 1), self.edge(cell + 2, 0) - start];
        ([start, end], spans.map(|span| 1.0 / (span * (end - start))))
    }

    pub fn basis(&self, cell: usize, position: f64) -> LocalBasis {
        let ([start, end], [falling, rising]) = self.piece(cell);
        let (to_end, from_start) = (position - end, position - start);
        let completed = |left: f64, right: f64, sum: f64| [left, sum - left - right, right];
        [
            completed(falling * to_end * to_end, rising * from_start * from_start, 1.0),
            completed(2.0 * falling * to_end, 2.0 * rising * from_start, 0.0),
            completed(2.0 * falling, 2.0 * rising, 0.0),
        ]
    }

    /// Takes coefficients to those of the same spline on other knots. This is exact if they
    /// include these.
    pub fn transfer_to(&self, other: &Self) -> Banded {
        let row = |node| {
            let (x, y) = other.inner_knots(node);
            let cell = self.cell_of((x + y) / 2.0);
            let ([start, end], [falling, rising]) = self.piece(cell);
            let (left, right) = (falling * (x - end) * (y - end), rising * (x - start) * (y - start));
            (cell, [left, 1.0 - left - right, right].map(|weight| if weight.abs() < 1e-12 { 0.0 } else { weight }))
        };
        Banded::new(self.nodes(), (0..other.nodes()).map(row))
    }

    /// Takes a function's means under finer B-splines to its means under these.
    pub fn means_from_finer(&self, finer: &Self) -> Banded {
        let sums = self.transfer_to(finer).transposed();
        let row = |node| {
            let (first, weights) = sums.row(node);
            (first, (first..).zip(weights).map(move |(fine, weight)| weight * finer.volume(fine) / self.volume(node)))
        };
        Banded::new(finer.nodes(), (0..self.nodes()).map(row))
    }

    /// About every other edge. Two cells stay two.
    pub fn coarsened(&self) -> Self {
        let (fine, coarse) = (self.cells(), self.cells().div_ceil(2).max(2).min(self.cells()));
        Self::new((0..=coarse).map(|edge| self.edges[(2 * edge * fine + coarse) / (2 * coarse)]).collect())
    }

    /// Takes a function that is constant between neighbours of `steps` to its exact mean under
    /// each B-spline.
    pub fn means(&self, steps: &[f64]) -> Banded {
        let row = |node: usize| {
            let cells = node.saturating_sub(2)..(node + 1).min(self.cells());
            let first = steps[1..steps.len() - 1].partition_point(|&step| step <= self.edges[cells.start]);
            let last_edge = self.edges[cells.end];
            let mean = move |ends: &[f64]| {
                let on_cell = |cell: usize| {
                    let (from, to) = (ends[0].max(self.edges[cell]), ends[1].min(self.edges[cell + 1]));
                    if to <= from {
                        return 0.0;
                    }
                    let [value, _, curvature] = self.basis(cell, (from + to) / 2.0).map(|order| order[node - cell]);
                    (to - from) * (value + curvature * (to - from).powi(2) / 24.0)
                };
                cells.clone().map(on_cell).sum::<f64>() / self.volume(node)
            };
            (first, steps[first..].windows(2).take_while(move |ends| ends[0] < last_edge).map(mean))
        };
        Banded::new(steps.len() - 1, (0..self.nodes()).map(row))
    }
}
