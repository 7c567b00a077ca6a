//! Lines and labels that lie over a drawing. `www/src/render/overlays.ts` and `solid-overlays.ts` make the same ones.

mod curves;
mod flat;
mod glyphs;
mod motion;
mod raster;
mod solid;

pub use self::motion::Motion;
use crate::Point;
use crate::render::scene::Position;

/// What can be drawn over a carried picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Overlay {
    /// Equal squares of the source.
    Grid,
    /// From each point to where it goes.
    Arrows,
    /// What equal small circles or balls become.
    Ellipses,
    /// Equal steps of the potential u.
    Contours,
    /// The solver's cells, and the points where it checks the equation.
    Mesh,
}

/// All that lies over one drawing. Its frame spans [−1, 1]², with y up.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Marks {
    /// From the bottom to the top.
    pub lines: Vec<Lines>,
    /// They lie on top of the lines.
    pub labels: Vec<Label>,
}

/// Lines of one kind. Each gets a dark edge, so that it shows on any picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lines {
    /// Such as `grid`.
    pub name: &'static str,
    /// Red, green and blue.
    pub colour: [u8; 3],
    /// In the frame's half-sides.
    pub width: f32,
    /// The corners of each line.
    pub lines: Vec<Vec<[f32; 2]>>,
}

/// A number in white.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// Such as `u = 0.125`.
    pub text: String,
    /// The middle of its left side.
    pub place: [f32; 2],
    /// The size of its type, in the frame's half-sides.
    pub size: f32,
}

/// The solver's edges in the source's box, and the points where it checks the equation.
#[derive(Default)]
pub struct SolversCells {
    pub edges: Vec<[Position; 2]>,
    pub points: Vec<Position>,
}

const WHITE: [u8; 3] = [u8::MAX; 3];
const GUIDE: [u8; 3] = [0xb8, 0xbd, 0xc7];
/// Labels stand on it, so that they can be read on any ground.
const PLATE: [u8; 3] = [0x33, 0x36, 0x3f];

impl Overlay {
    /// The colours follow Okabe and Ito, so that colour-blind readers can tell them apart.
    fn lines(self, pixels: f32, lines: Vec<curves::Curve>) -> Lines {
        let (name, colour) = match self {
            Self::Grid => ("grid", WHITE),
            Self::Arrows => ("arrows", [0xf0, 0xe4, 0x42]),
            Self::Ellipses => ("ellipses", [0xa8, 0xdc, 0xff]),
            Self::Contours => ("contours", [0xe6, 0x9f, 0x00]),
            Self::Mesh => ("mesh", [0xcc, 0x79, 0xa7]),
        };
        Lines::new(name, colour, pixels, lines)
    }
}

impl Lines {
    /// What the dark edge adds to the width, and its opacity.
    pub const EDGE: [f32; 2] = [1.4 / 250.0, 0.5];

    /// Its width is in the pixels of a frame that has 500.
    fn new(name: &'static str, colour: [u8; 3], pixels: f32, lines: Vec<curves::Curve>) -> Self {
        let lines = lines.into_iter().map(|line| line.into_iter().map(Into::into).collect()).collect();
        Self { name, colour, width: pixels / 250.0, lines }
    }
}

impl Marks {
    pub(crate) fn add_overlay(&mut self, overlay: Overlay, motion: &Motion, cells: &SolversCells) {
        let is_solid = motion.scene.mesh.is_solid();
        self.lines.extend(if is_solid {
            solid::lines(overlay, motion, cells)
        } else {
            flat::lines(overlay, motion, cells)
        });
    }

    /// The dashed outline of a disc or a ball, or else of a square or a cube.
    pub(crate) fn add_outline(&mut self, motion: &Motion, is_round: bool) {
        let lines = if is_round {
            curves::dashes(&curves::circle(Default::default(), motion.camera.extent.recip(), 240))
        } else {
            let half_sides =
                if motion.scene.mesh.is_solid() { Point::repeat(1.0) } else { Point::from([1.0, 1.0, 0.0]) };
            let edges = curves::box_edges(&half_sides.cast(), 60, |point| motion.project(point));
            edges.iter().flat_map(|edge| curves::dashes(edge)).collect()
        };
        self.lines.push(Lines::new("outline", GUIDE, 1.5, lines));
    }

    /// The box around a potential's nested surfaces, and their values.
    pub(crate) fn add_levels(&mut self, motion: &Motion) {
        let edges = curves::box_edges(&motion.half_sides(), 24, |point| motion.seen(point));
        self.lines.push(Lines::new("box", GUIDE, 1.0, edges));
        for (row, (value, colour)) in motion.scene.mesh.levels().into_iter().rev().enumerate() {
            let y = 0.94 - 0.072 * row as f32;
            let bar = |end: f32| vec![vec![[-0.94, y].into(), [end, y].into()]];
            self.lines.push(Lines::new("plate", PLATE, 15.0, bar(-0.58)));
            self.lines.push(Lines::new("level", colour, 10.0, bar(-0.93)));
            self.labels.push(Label {
                text: format!("u = {value:.3}").replace('-', "−"),
                place: [-0.89, y],
                size: 0.05,
            });
        }
    }
}
