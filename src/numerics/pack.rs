//! Eight numbers that are worked on as one. The compiler turns their arithmetic into whatever
//! vector instructions the build has, and the results are the same with all of them.

use std::ops::{Add, AddAssign, Mul, Sub};

use crate::numerics::tensor::Real;

pub const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Pack<T>(pub [T; LANES]);

impl<T: Real> Pack<T> {
    #[inline(always)]
    pub fn load(entries: &[T], first: usize) -> Self {
        Self(*entries[first..first + LANES].first_chunk().expect("the range is as long as a pack"))
    }

    #[inline(always)]
    pub fn store(self, entries: &mut [T], first: usize) {
        entries[first..first + LANES].copy_from_slice(&self.0);
    }

    #[inline(always)]
    pub fn from_fn(mut lane: impl FnMut(usize) -> T) -> Self {
        let mut pack = Self::default();
        for (index, entry) in pack.0.iter_mut().enumerate() {
            *entry = lane(index);
        }
        pack
    }

    #[inline(always)]
    pub fn map<U: Real>(self, function: impl Fn(T) -> U) -> Pack<U> {
        Pack::from_fn(|lane| function(self.0[lane]))
    }

    /// In halves, as vector instructions do it.
    #[inline(always)]
    pub fn sum(self) -> T {
        let [a, b, c, d] = std::array::from_fn(|lane| self.0[lane] + self.0[lane + 4]);
        (a + c) + (b + d)
    }
}

impl Pack<f32> {
    #[inline(always)]
    pub fn least(self, other: Self) -> Self {
        Self::from_fn(|lane| if self.0[lane] < other.0[lane] { self.0[lane] } else { other.0[lane] })
    }

    #[inline(always)]
    pub fn has_negative(self) -> bool {
        self.0.iter().fold(false, |any, &entry| any | (entry < 0.0))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Real> $operator for Pack<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|lane| self.0[lane].$method(other.0[lane]))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul);

impl<T: Real> Mul<T> for Pack<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        self.map(|entry| entry * factor)
    }
}

impl<T: Real> AddAssign for Pack<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
