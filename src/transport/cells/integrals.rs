//! Exact integrals of a density of pixels over polygons.
//!
//! By Green's theorem, ∫∫ f dx dy = ∮ F dy, where F is the integral of f along its row. So a polygon costs only as
//! much as the pixels that its edges cross.

use crate::Point;
use crate::numerics::parallel::for_each_line;
use crate::transport::Density;

/// With x counted in pixels, ∫₀ˣ f = `mass + density·x` and ∫₀ˣ x f = `moment + density·x²/2` within this one.
#[derive(Clone, Copy, Default)]
struct Pixel {
    density: f64,
    mass: f64,
    moment: f64,
}

/// A density with mass 1, ready to be integrated.
pub struct Integrals {
    pub half_sides: Point<2>,
    pub shape: [usize; 2],
    pixel_sides: Point<2>,
    pixels: Vec<Pixel>,
}

/// Sums over the edges of a polygon, anticlockwise.
#[derive(Default)]
pub struct Sums {
    pub mass: f64,
    /// In pixels, from the box's least corner.
    moment: [f64; 2],
}

impl Integrals {
    pub fn new(density: &Density<2>) -> Self {
        let (half_sides, shape, values) = (*density.half_sides(), density.shape(), density.values());
        let total = density.mean() * values.len() as f64;
        let mut pixels = vec![Pixel::default(); values.len()];
        for_each_line(&mut pixels, shape[0], |row, pixels| {
            let [mut mass, mut moment] = [0.0; 2];
            for (column, (pixel, value)) in pixels.iter_mut().zip(&values[row * shape[0]..]).enumerate() {
                let (x, density) = (column as f64, value / total);
                *pixel = Pixel { density, mass: mass - density * x, moment: moment - density * x * x / 2.0 };
                mass += density;
                moment += density * (x + 0.5);
            }
        });
        Self {
            half_sides,
            shape,
            pixel_sides: Point::from_fn(|axis, _| 2.0 * half_sides[axis] / shape[axis] as f64),
            pixels,
        }
    }

    /// The point that lies so many pixels from the box's least corner.
    pub fn place(&self, pixels: [f64; 2]) -> Point<2> {
        Point::from(pixels).component_mul(&self.pixel_sides) - self.half_sides
    }

    pub fn mean_density(&self) -> f64 {
        0.25 / self.half_sides.product()
    }

    /// Adds an edge to the sums, and returns the mean density along it.
    pub fn add_edge(&self, from: &Point<2>, to: &Point<2>, sums: &mut Sums) -> f64 {
        let start = (from + self.half_sides).component_div(&self.pixel_sides);
        let way = (to - from).component_div(&self.pixel_sides);
        let mut at = [0, 1].map(|axis| (start[axis] as usize).min(self.shape[axis] - 1));
        let pace = [0, 1].map(|axis| way[axis].recip());
        // How far along the edge it leaves a column or a row. Only round-off would take it out of the box.
        let exit = |axis: usize, at: usize| match way[axis] {
            way if way > 0.0 && at + 1 < self.shape[axis] => ((at + 1) as f64 - start[axis]) * pace[axis],
            way if way < 0.0 && at > 0 => (at as f64 - start[axis]) * pace[axis],
            _ => f64::INFINITY,
        };
        let (mut exits, mut entered, mut along) = ([exit(0, at[0]), exit(1, at[1])], 0.0, 0.0);
        loop {
            let axis = usize::from(exits[1] < exits[0]);
            let left = if exits[axis] < 1.0 { exits[axis] } else { 1.0 };
            let Pixel { density, mass, moment } = self.pixels[at[1] * self.shape[0] + at[0]];
            let (middle, piece) = (start + way * ((entered + left) / 2.0), way * (left - entered));
            let (row_mass, twelfth) = (mass + density * middle.x, piece.x / 12.0);
            sums.mass += piece.y * row_mass;
            sums.moment[0] += piece.y * (moment + density * (middle.x * middle.x + piece.x * twelfth) / 2.0);
            sums.moment[1] += piece.y * (middle.y * row_mass + density * piece.y * twelfth);
            along += density * (left - entered);
            if left == 1.0 {
                return along / self.pixel_sides.product();
            }
            at[axis] = if way[axis] > 0.0 { at[axis] + 1 } else { at[axis] - 1 };
            (exits[axis], entered) = (exit(axis, at[axis]), left);
        }
    }

    /// ∫ x f
    pub fn moment(&self, sums: &Sums) -> Point<2> {
        Point::from(sums.moment).component_mul(&self.pixel_sides) - self.half_sides * sums.mass
    }

    /// ∫ |x|² f, over the whole box.
    pub fn second_moment(&self) -> f64 {
        let centre =
            |index: usize| self.place([index % self.shape[0], index / self.shape[0]].map(|at| at as f64 + 0.5));
        let at_centres = self.pixels.iter().enumerate().map(|(index, own)| own.density * centre(index).norm_squared());
        at_centres.sum::<f64>() + self.pixel_sides.norm_squared() / 12.0
    }
}
