//! The solver's constants, each with its reason. Potentials are in units of ε, and where there are
//! two numbers they are for 2D and 3D.

pub struct Tuning {
    /// Along each axis of a round shape. Past this, rounding to 8 bits rules a picture's map error.
    pub cells: [f64; 2],
    /// By default no cell is finer than this share of its box's half-side, however tiny the pieces are.
    pub finest_side: [f64; 2],
    /// A grid with this many times fewer cells of mass than the other is made finer, by at most `refinement`.
    pub sparseness: f64,
    pub refinement: [f64; 2],
    /// ε over the product of the two grids' cell sides. Less makes the map a staircase, and more blurs it.
    pub sharpness: f64,
    /// The cells to a given blur. More change the map by under 1e-4, and each costs many weights.
    pub cells_per_blur: f64,
    /// However wide the blur, this share of the usual cells remains, to draw the shapes with.
    pub fewest_cells: [f64; 2],
    /// The first grid's cells along an axis, at most. There any start converges.
    pub coarsest_cells: usize,

    /// Terms under e to minus this power of the largest are left out, so that most rows fit in one pack.
    pub cutoff: f64,
    /// Rows and columns under this share of the heaviest count as empty, which crops a Gaussian at 5σ.
    pub faintest_row: f64,
    /// Cells under this share of the mean count as empty.
    pub faintest_cell: f32,

    /// The kernels are rebuilt when the potential has moved this far anywhere, because a tear may then
    /// have reached a cell whose weights were left out.
    pub largest_drift: f32,
    /// They are also rebuilt when the map has moved by this many cells, as a root mean square.
    pub stale_movement: f64,

    /// Sinkhorn's own steps at the start of a level. They smooth the residual, which L-BFGS would extrapolate.
    pub plain_steps: usize,
    /// Above this residual only plain steps are safe.
    pub wild_residual: f64,
    /// Below this one the trust region may grow.
    pub calm_residual: f64,
    /// The trust region's least, first and greatest radius. It bounds the step at each cell.
    pub radii: [f32; 3],
    /// L-BFGS scales the residual by at most this. Past 2, ripples from cell to cell grow.
    pub largest_scale: f64,

    /// Neighbours whose images are this many cells apart lie on two sides of a tear.
    pub tear: f32,
    /// The share that a cluster takes of the step that would settle it alone, since those around it step too.
    pub cluster_share: f32,
    /// Bounds the step of a piece that exchanges no mass with the rest.
    pub cluster_softness: f32,

    /// A level has settled when this many steps together moved the map by less than `movement` cells,
    /// and the residual is under `residual`. The map is then within about 0.03 cells of its limit.
    pub last_steps: usize,
    pub movement: f64,
    pub residual: f64,
    /// A residual that is round-off in single precision.
    pub least_residual: f64,
    /// An earlier solution that leaves a larger residual settles later than a fresh start.
    pub warm_residual: f64,

    /// A level that has not settled in so many steps has pieces whose potentials are hundreds of ε off. It then leaps,
    /// at most `leaps` times, and searches for `steps_after_leap` after each.
    pub first_steps: usize,
    pub leaps: usize,
    pub steps_after_leap: usize,
    /// A leap and its search that gain less than this have settled the map to about 0.1 cells. A tear along a
    /// row of cells takes the whole row to one side or the other, so the masses can stay several percent off.
    pub least_gain: f64,
    /// Newton's steps in a leap, which take turns between the two sides.
    pub steps_of_leap: usize,
    /// The side of the blocks of cells that leap as one.
    pub block: u32,
    /// Both grids have a link for the same flow, so each counts a little over half.
    pub link_share: f64,
}

pub const TUNING: Tuning = Tuning {
    cells: [256.0, 64.0],
    finest_side: [2e-3, 8e-3],
    sparseness: 3.0,
    refinement: [4.0, 2.0],
    sharpness: 0.5,
    cells_per_blur: 4.0,
    fewest_cells: [0.25, 0.4],
    coarsest_cells: 6,
    cutoff: 8.0,
    faintest_row: 1e-6,
    faintest_cell: 1e-6,
    largest_drift: 15.0,
    stale_movement: 0.22,
    plain_steps: 2,
    wild_residual: 1.0,
    calm_residual: 0.2,
    radii: [2.0, 5.0, 1e4],
    largest_scale: 2.0,
    tear: 6.0,
    cluster_share: 0.2,
    cluster_softness: 0.5,
    last_steps: 5,
    movement: 0.02,
    residual: 0.02,
    least_residual: 1e-5,
    warm_residual: 0.02,
    first_steps: 40,
    leaps: 60,
    steps_after_leap: 20,
    least_gain: 0.02,
    steps_of_leap: 4,
    block: 4,
    link_share: 0.7,
};
