//! The paper's domains. It does not give the shapes of C, S and the torus, so those are ours, with
//! about as many tetrahedra.

use std::f64::consts::TAU;
use std::str::FromStr;

use crate::mesh::{AnyMesh, Cells, MAX_SIMPLICES, Mesh, Round};
use crate::{Error, Point, Result};

/// A named domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// `square`: [0, 1]².
    Square,
    /// `disc`: the unit disc.
    Disc,
    /// `flat-l`: the square without its quarter where x, y > ½.
    FlatL,
    /// `cube`: [0, 1]³.
    Cube,
    /// `letter-l`: the cube without its quarter where x, y > ½.
    LetterL,
    /// `letter-c`: a C of 5 × 6 × 3 cells of side ⅙.
    LetterC,
    /// `letter-s`: an S of 4 × 5 × 2 cells of side ⅕.
    LetterS,
    /// `ball`: the unit ball.
    Ball,
    /// `three-quarter-ball`: the ball without its quarter where x, y > 0.
    ThreeQuarterBall,
    /// `torus`: a tube of radius 0.3 round a circle of radius 0.7 in the xy-plane.
    Torus,
}

/// The first name is the usual one. Capitals, spaces and hyphens do not matter.
pub const NAMES: [(Domain, &[&str]); 10] = [
    (Domain::Square, &["square"]),
    (Domain::Disc, &["disc", "disk"]),
    (Domain::FlatL, &["flat-l", "l2", "l2d"]),
    (Domain::Cube, &["cube"]),
    (Domain::LetterL, &["letter-l", "l", "l-shape", "l3d"]),
    (Domain::LetterC, &["letter-c", "c"]),
    (Domain::LetterS, &["letter-s", "s"]),
    (Domain::Ball, &["ball", "unit ball"]),
    (Domain::ThreeQuarterBall, &["three-quarter-ball", "3/4 ball"]),
    (Domain::Torus, &["torus"]),
];

const L: [&str; 2] = ["#.", "##"];
const C: [&str; 6] = ["#####", "#####", "##...", "##...", "#####", "#####"];
const S: [&str; 5] = ["####", "#...", "####", "...#", "####"];
const TORUS_RADII: [f64; 2] = [0.7, 0.3];

impl FromStr for Domain {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let plain = |name: &str| name.to_lowercase().replace([' ', '-', '_'], "");
        let found = NAMES.iter().find(|(_, names)| names.iter().any(|own| plain(own) == plain(name)));
        found.map(|own| own.0).ok_or_else(|| {
            Error::setting("domain", format!("{name:?} is none of {}", NAMES.map(|own| own.1[0]).join(", ")))
        })
    }
}

impl Domain {
    pub(crate) fn is_flat(self) -> bool {
        matches!(self, Self::Square | Self::Disc | Self::FlatL)
    }

    /// Its mesh with cells whose side is about `h`, or as near as the shape allows. As in the
    /// paper's counts, h is the side of a cube that is cut into six tetrahedra. The default is ¼,
    /// but ½ for the balls and ⅛ in 2D.
    ///
    /// # Errors
    /// If h is not positive, or would make over a million simplices.
    pub fn mesh(self, h: impl Into<Option<f64>>) -> Result<AnyMesh> {
        let h = h.into().unwrap_or(match self {
            _ if self.is_flat() => 0.125,
            Self::Ball | Self::ThreeQuarterBall => 0.5,
            _ => 0.25,
        });
        if !(h > 0.0 && h.is_finite()) {
            return Err(Error::setting("h", format!("{h} is not a positive number")));
        }
        match self {
            Self::Square => letter(&["#"], 1, h).map(AnyMesh::Plane),
            Self::FlatL => letter(&L, 1, h).map(AnyMesh::Plane),
            Self::Disc => ball(h, false).map(AnyMesh::Plane),
            Self::Cube => letter(&["#"], 1, h).map(AnyMesh::Space),
            Self::LetterL => letter(&L, 2, h).map(AnyMesh::Space),
            Self::LetterC => letter(&C, 3, h).map(AnyMesh::Space),
            Self::LetterS => letter(&S, 2, h).map(AnyMesh::Space),
            Self::Ball | Self::ThreeQuarterBall => ball(h, self != Self::Ball).map(AnyMesh::Space),
            Self::Torus => torus(h).map(AnyMesh::Space),
        }
    }
}

/// How many cells of side h fit in a length, for a shape of `blocks` squares or cubes of that side.
fn division<const D: usize>(length: f64, h: f64, blocks: usize) -> Result<usize> {
    let cells = (length / h).round().max(1.0);
    let simplices = [2.0, 6.0][D - 2] * blocks as f64 * cells.powi(D as i32);
    if simplices > MAX_SIMPLICES as f64 {
        return Err(Error::setting(
            "h",
            format!("{h} makes about {simplices:.1e} simplices, too large for memory; the limit is {MAX_SIMPLICES}"),
        ));
    }
    Ok(cells as usize)
}

/// A letter of height 1 from its rows of blocks, `depth` blocks deep.
fn letter<const D: usize>(rows: &[&str], depth: usize, h: f64) -> Result<Mesh<D>> {
    let blocks = [rows[0].len(), rows.len(), depth];
    let split = division::<D>(1.0 / rows.len() as f64, h, blocks.iter().product())?;
    Cells {
        shape: std::array::from_fn(|axis| blocks[axis] * split),
        is_kept: &|cell| rows[rows.len() - 1 - cell[1] / split].as_bytes()[cell[0] / split] == b'#',
        place: &|node| node.map(|along| along as f64 / (split * rows.len()) as f64).into(),
        is_reversed: &|axis, _| axis == 0,
    }
    .mesh()
}

/// A node of [−1, 1]ᵈ in 2·`half` cells a side, moved along its ray so that cubes become spheres.
fn rounded<const D: usize>(node: [usize; D], half: usize) -> Point<D> {
    let point = Point::from(node.map(|along| along as f64 / half as f64 - 1.0));
    point * (point.amax() / point.norm().max(f64::MIN_POSITIVE))
}

fn ball<const D: usize>(h: f64, lacks_quarter: bool) -> Result<Mesh<D>> {
    let half = division::<D>(1.0, h, 1 << D)?;
    Cells {
        shape: [2 * half; D],
        is_kept: &|cell| !lacks_quarter || cell[0] < half || cell[1] < half,
        place: &|node| rounded(node, half),
        is_reversed: &|_, cell| cell < half,
    }
    .mesh()
    .map(|mesh| mesh.with_round(Round::UNIT_BALL))
}

fn torus(h: f64) -> Result<Mesh<3>> {
    const SEGMENTS_PER_DIVISION: usize = 12;
    let [major, minor] = TORUS_RADII;
    let half = division::<3>(minor, h, 4 * SEGMENTS_PER_DIVISION)?;
    let segments = SEGMENTS_PER_DIVISION * half;
    let place = &|[across, up, along]: [usize; 3]| {
        let (section, (sine, cosine)) =
            (rounded([across, up], half) * minor, (TAU * (along % segments) as f64 / segments as f64).sin_cos());
        Point::from([(major + section.x) * cosine, (major + section.x) * sine, section.y])
    };
    Cells {
        shape: [2 * half, 2 * half, segments],
        is_kept: &|_| true,
        place,
        is_reversed: &|axis, cell| axis < 2 && cell < half,
    }
    .mesh()
    .map(|mesh| mesh.with_round(Round { ring: major, radius: minor }))
}
