//! The inputs of a distance.

use std::sync::Arc;

use crate::numerics::vector::{add_scaled, largest, sum_by};
use crate::transport::Density;
use crate::{Error, Result};

/// Masses on a grid of pixels or voxels, each spread evenly over its pixel. Only their proportions matter.
/// Cloning is cheap.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Masses {
    /// A flat grid has one slice.
    pub(super) shape: [usize; 3],
    pub(super) values: Arc<Vec<f64>>,
    pub(super) total: f64,
    /// For each axis, the share of the mass in each layer of pixels.
    pub(super) marginals: Arc<[Vec<f64>; 3]>,
    /// The first pixel's corner, and a pixel's sides.
    pub(super) corner: [f64; 3],
    pub(super) spacing: [f64; 3],
    has_spacing: bool,
    dimension: usize,
}

impl Masses {
    /// `shape` has the columns, then the rows if there are several, and then a volume's slices. In `values` the
    /// columns run fastest. A pixel's sides are 1, and the first one's corner is the origin.
    ///
    /// # Errors
    /// If the values do not fill the shape, one is negative or not finite, or all are 0.
    pub fn new(shape: &[usize], mut values: Vec<f64>) -> Result<Self> {
        let fault = |problem: String| Err(Error::Picture(problem));
        let count = shape.iter().try_fold(1_usize, |count, &along| count.checked_mul(along));
        if !(1..=3).contains(&shape.len()) || count != Some(values.len()) {
            return fault(format!("{} values do not fill the shape {shape:?}, of one to three axes", values.len()));
        }
        if let Some(value) = values.iter().find(|value| !(**value >= 0.0 && value.is_finite())) {
            let kind = if *value < 0.0 { "negative values" } else { "values that are not finite" };
            return fault(format!("it has {kind}, such as {value}, and those cannot be masses"));
        }
        let greatest = largest(values.iter().copied());
        if greatest == 0.0 {
            return fault("it has no mass: all its values are 0".into());
        }
        // Their sum could overflow.
        values.iter_mut().for_each(|value| *value /= greatest);
        Ok(Self::checked(shape, Arc::new(values)))
    }

    fn checked(shape: &[usize], values: Arc<Vec<f64>>) -> Self {
        let dimension = shape.len().max(2);
        let shape = [0, 1, 2].map(|axis| shape.get(axis).copied().unwrap_or(1));
        let mut marginals = shape.map(|length| vec![0.0; length]);
        for (line, values) in values.chunks(shape[0]).enumerate() {
            let sum = sum_by(values, |value| value);
            add_scaled(&mut marginals[0], 1.0, values);
            marginals[1][line % shape[1]] += sum;
            marginals[2][line / shape[1]] += sum;
        }
        let total = sum_by(&marginals[0], |mass| mass);
        marginals.iter_mut().flatten().for_each(|mass| *mass /= total);
        Self {
            shape,
            values,
            total,
            marginals: Arc::new(marginals),
            corner: [0.0; 3],
            spacing: [1.0; 3],
            has_spacing: false,
            dimension,
        }
    }

    /// The same masses on pixels with these sides. A flat grid ignores a third.
    ///
    /// # Errors
    /// If a side is missing, or is no positive number.
    pub fn with_spacing(mut self, sides: &[f64]) -> Result<Self> {
        if !(self.dimension..=3).contains(&sides.len()) || !sides.iter().all(|side| (1e-30..1e30).contains(side)) {
            return Err(Error::setting("spacing", format!("it takes {} sides, all positive", self.dimension)));
        }
        self.spacing[..self.dimension].copy_from_slice(&sides[..self.dimension]);
        self.has_spacing = true;
        Ok(self)
    }

    pub(crate) fn given_spacing(&self) -> Option<[f64; 3]> {
        self.has_spacing.then_some(self.spacing)
    }

    /// The same masses, moved along an axis until their last pixels end at 0.
    pub(crate) fn ending_at_origin(mut self, axis: usize) -> Self {
        self.corner[axis] = -self.spacing[axis] * self.shape[axis] as f64;
        self
    }

    /// The same masses in the box from `-half_sides` to `half_sides`.
    pub(crate) fn centred(mut self, half_sides: &[f64]) -> Self {
        for (axis, half_side) in half_sides.iter().enumerate().take(self.dimension) {
            self.corner[axis] = -half_side;
            self.spacing[axis] = 2.0 * half_side / self.shape[axis] as f64;
        }
        self
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of columns, rows and slices.
    pub fn shape(&self) -> [usize; 3] {
        self.shape
    }

    /// A pixel's sides.
    pub fn spacing(&self) -> &[f64] {
        &self.spacing[..self.dimension]
    }
}

/// In the density's own box.
impl<const D: usize> From<&Density<D>> for Masses {
    fn from(density: &Density<D>) -> Self {
        Self::checked(&density.shape(), density.shared_values()).centred(density.half_sides().as_slice())
    }
}
