use serde::Serialize;

/// The two costly parts of a solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Work {
    /// How often the collocation equations were evaluated.
    pub assemblies: usize,
    /// The time for all of them.
    pub assembly_seconds: f64,
    /// How often the normal equations were formed and factorised.
    pub factorisations: usize,
    /// The time for all of them.
    pub factorisation_seconds: f64,
    /// The operations of one sparse Cholesky factorisation, without those that form the matrix.
    pub flops_per_factorisation: f64,
}
