//! The figures of Lai and Lee's 14 tables, and the problems that recompute them.
//!
//! `published.csv` holds the figures of Ming-Jun Lai and Jinsil Lee, "Trivariate Spline Collocation
//! Methods for Numerical Solution to 3D Monge-Ampère Equation", with tables numbered in their order there.

use serde::Serialize;

use super::{Domain, Problem};
use crate::Result;
use crate::collocation::Method;
use crate::mesh::AnyMesh;

/// Errors below this are round-off, and count as equal.
pub const ROUND_OFF: f64 = 1e-11;

/// One published result.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct Row {
    /// From 1 to 14.
    pub table: usize,
    /// `paper`; in Table 1 `iterative` or `averaged`; or a rival method: `LR`, `SE` or `Cascadic`.
    pub by: &'static str,
    /// The test function's name. Table 8 gives only times, and names none.
    pub solution: &'static str,
    /// The domain's name.
    pub domain: &'static str,
    /// The splines' degree.
    pub degree: Option<usize>,
    /// The mesh's size.
    pub h: Option<f64>,
    /// The mesh's tetrahedra.
    pub simplices: Option<usize>,
    /// Table 1's starting value.
    pub p: Option<f64>,
    /// The error.
    pub l2: Option<f64>,
    /// The error with its gradient.
    pub h1: Option<f64>,
    /// The error with two derivatives, in a norm that the paper does not define.
    pub h2: Option<f64>,
    /// On the authors' machine, with 8 cores.
    pub seconds: Option<f64>,
    /// Why the figure looks like a misprint, or nothing.
    pub doubt: &'static str,
}

/// How a row is recomputed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recipe {
    /// The problem. Outside Table 1 only its function and degree differ from the default.
    pub problem: Problem,
    /// The mesh.
    pub mesh: AnyMesh,
    /// How the mesh differs from the paper's, or nothing.
    pub remark: &'static str,
}

/// All rows, the rivals' included, in order.
pub fn published() -> Vec<Row> {
    let row = |line: &'static str| {
        let cells: Vec<_> = line.split(',').collect();
        let (count, number) = (|column: usize| cells[column].parse().ok(), |column: usize| cells[column].parse().ok());
        Row {
            table: count(0).expect("each row has its table"),
            by: cells[1],
            solution: cells[2],
            domain: cells[3],
            degree: count(4),
            h: number(5),
            simplices: count(6),
            p: number(7),
            l2: number(8),
            h1: number(9),
            h2: number(10),
            seconds: number(11),
            doubt: cells[12],
        }
    };
    include_str!("published.csv").lines().skip(1).map(row).collect()
}

impl Row {
    /// Whether it is another method's result that the paper quotes.
    pub fn is_rival(&self) -> bool {
        !["paper", "iterative", "averaged"].contains(&self.by)
    }

    /// How to recompute a row of the paper's own.
    ///
    /// # Errors
    /// If its domain or h has been changed to nonsense.
    pub fn recipe(&self) -> Result<Recipe> {
        let mut problem = Problem { plain: true, ..Problem::default() };
        problem.exact = Some(if self.solution.is_empty() { "u3ds3" } else { self.solution }.into());
        problem.degree = self.degree.unwrap_or(problem.degree);
        problem.options.p = self.p;
        problem.method = match self.by {
            "iterative" => Method::Iterative,
            "averaged" => Method::Averaged,
            _ => Method::Newton,
        };
        let domain: Domain = self.domain.parse()?;
        let (h, remark) = match (domain, self.h) {
            (Domain::Cube, None) if self.table == 1 => (0.5, "mesh not stated"),
            // That mesh would take about 12 GB.
            (Domain::Cube, Some(h)) if h < 0.1 => {
                problem.adapt = true;
                (0.25, "smaller, adapted mesh")
            }
            (Domain::Cube | Domain::LetterL, h) => (h.unwrap_or(0.25), ""),
            (Domain::Torus, _) => (0.15, "different mesh"),
            (_, h) => (h.unwrap_or(0.25), "different mesh"),
        };
        Ok(Recipe { problem, mesh: domain.mesh(h)?, remark })
    }
}
