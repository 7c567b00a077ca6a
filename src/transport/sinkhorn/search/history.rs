//! L-BFGS on inner products alone, so that a step reads the long vectors only twice.

use crate::numerics::vector::dot;
use crate::transport::sinkhorn::tuning::TUNING;

/// The steps that are remembered. Each has a slot, with its fall: by how much it lowered the residual.
pub const MEMORY: usize = 5;

/// Inner products with the residual, weighted by the masses. Those between residuals and falls go
/// through the preconditioner.
#[derive(Clone, Copy, Debug, Default)]
pub struct Products<T = f64> {
    pub steps: [T; MEMORY],
    pub falls: [T; MEMORY],
    pub residual: T,
    /// Of the newest fall with itself.
    pub fall_squared: T,
}

/// A step, as a sum of the vectors at hand. The residual and the falls go through the preconditioner.
#[derive(Clone, Copy, Debug, Default)]
pub struct Factors {
    pub residual: f64,
    pub steps: [f64; MEMORY],
    pub falls: [f64; MEMORY],
}

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The slots in use, from the oldest. The last has no fall until it is observed.
    order: Vec<usize>,
    products: Products,
    /// Of each step with its own fall and with the later ones.
    step_falls: [[f64; MEMORY]; MEMORY],
    fall_falls: [[f64; MEMORY]; MEMORY],
}

impl History {
    pub fn forget(&mut self) {
        self.order.clear();
    }

    pub fn newest(&self) -> Option<usize> {
        self.order.last().copied()
    }

    /// Makes room for another step.
    pub fn next_slot(&mut self) -> usize {
        let slot = if self.order.len() == MEMORY { self.order.remove(0) } else { self.order.len() };
        self.order.push(slot);
        slot
    }

    /// Takes the products after a step, and the step's product with the residual before it. Returns the
    /// step's energy: its square in the norm of the Hessian.
    pub fn observe(&mut self, now: Products, promised: f64) -> f64 {
        let before = std::mem::replace(&mut self.products, now);
        let Some(newest) = self.newest() else { return 0.0 };
        for &slot in &self.order {
            self.step_falls[slot][newest] = before.steps[slot] - now.steps[slot];
            let product = before.falls[slot] - now.falls[slot];
            (self.fall_falls[slot][newest], self.fall_falls[newest][slot]) = (product, product);
        }
        let energy = promised - now.steps[newest];
        (self.step_falls[newest][newest], self.fall_falls[newest][newest]) = (energy, now.fall_squared);
        if energy <= 1e-6 * promised {
            self.forget();
        }
        energy
    }

    /// The next step, and its product with the residual.
    pub fn step(&mut self) -> (Factors, f64) {
        let (factors, products) = (self.recursion(), &self.products);
        let promised = factors.residual * products.residual
            + dot(&factors.steps, &products.steps)
            + dot(&factors.falls, &products.falls);
        if promised > 0.0 || self.order.is_empty() {
            return (factors, promised);
        }
        // Round-off has made the step lead uphill.
        self.forget();
        self.step()
    }

    /// Nocedal's two loops.
    fn recursion(&self) -> Factors {
        let Self { order, products, step_falls, fall_falls } = self;
        let mut alphas = [0.0; MEMORY];
        for (age, &slot) in order.iter().enumerate().rev() {
            let later: f64 = order[age + 1..].iter().map(|&later| alphas[later] * step_falls[slot][later]).sum();
            alphas[slot] = (products.steps[slot] - later) / step_falls[slot][slot];
        }
        let scale = self
            .newest()
            .map_or(0.5, |last| (step_falls[last][last] / fall_falls[last][last]).min(TUNING.largest_scale));
        let mut factors = Factors { residual: scale, falls: alphas.map(|alpha| -scale * alpha), steps: [0.0; MEMORY] };
        for (age, &slot) in order.iter().enumerate() {
            let with_falls: f64 = order.iter().map(|&other| factors.falls[other] * fall_falls[other][slot]).sum();
            let with_steps: f64 =
                order[..age].iter().map(|&older| factors.steps[older] * step_falls[older][slot]).sum();
            factors.steps[slot] =
                alphas[slot] - (scale * products.falls[slot] + with_falls + with_steps) / step_falls[slot][slot];
        }
        factors
    }
}
