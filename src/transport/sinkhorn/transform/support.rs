//! The points of a lattice that take part in a transform.

use std::ops::Range;

use crate::{Lattice, Point};

/// In place of the number of a point that does not take part.
pub const ABSENT: u32 = u32::MAX;

/// Values on a support are listed for its points alone, in the lattice's order.
#[derive(Clone, Debug)]
pub struct Support<const D: usize> {
    pub lattice: Lattice<D>,
    /// For each point of the lattice, its place in such a list.
    pub numbers: Vec<u32>,
    /// For each axis, the support's shadow on that axis and the slower ones.
    pub shadows: [Shadow; D],
}

/// For each line along an axis, the indices at which something lies.
#[derive(Clone, Debug, Default)]
pub struct Shadow {
    ends: Vec<u32>,
    indices: Vec<u16>,
}

impl Shadow {
    pub fn lines(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn range(&self, line: usize) -> Range<usize> {
        self.ends[line] as usize..self.ends[line + 1] as usize
    }

    pub fn line(&self, line: usize) -> &[u16] {
        &self.indices[self.range(line)]
    }

    fn new(lines: usize, length: usize, is_present: impl Fn(usize) -> bool) -> Self {
        let (mut ends, mut indices, mut count) = (vec![0], vec![0; lines * length + 1], 0);
        for line in 0..lines {
            for index in 0..length {
                indices[count] = index as u16;
                count += usize::from(is_present(line * length + index));
            }
            ends.push(count as u32);
        }
        indices.truncate(count);
        Self { ends, indices }
    }
}

impl<const D: usize> Support<D> {
    /// The most points along an axis.
    pub const MAX_LENGTH: usize = u16::MAX as usize;

    /// The lattice's axes must ascend.
    pub fn new(lattice: Lattice<D>, is_present: impl Fn(usize) -> bool) -> Self {
        let shape = lattice.shape();
        assert!(shape.iter().all(|&length| length <= Self::MAX_LENGTH), "indices along an axis have 16 bits");
        let mut shadows: [Shadow; D] = std::array::from_fn(|_| Shadow::default());
        shadows[0] = Shadow::new(lattice.len() / shape[0], shape[0], is_present);
        for axis in 1..D {
            let faster = &shadows[axis - 1];
            shadows[axis] =
                Shadow::new(faster.lines() / shape[axis], shape[axis], |line| !faster.range(line).is_empty());
        }
        let mut numbers = vec![ABSENT; lattice.len()];
        for (line, numbers) in numbers.chunks_mut(shape[0]).enumerate() {
            for (number, &index) in shadows[0].range(line).zip(shadows[0].line(line)) {
                numbers[usize::from(index)] = number as u32;
            }
        }
        Self { lattice, numbers, shadows }
    }

    pub fn len(&self) -> usize {
        self.shadows[0].indices.len()
    }

    /// Its part of values that are given on the whole lattice.
    pub fn pick<T: Copy>(&self, values: &[T]) -> Vec<T> {
        let mut picked = Vec::with_capacity(self.len());
        for (line, values) in values.chunks(self.lattice.axis(0).len()).enumerate() {
            picked.extend(self.shadows[0].line(line).iter().map(|&index| values[usize::from(index)]));
        }
        picked
    }

    /// Its values on the whole lattice, with 0 elsewhere.
    pub fn spread(&self, values: &mut dyn Iterator<Item = f32>) -> Vec<f32> {
        self.numbers.iter().map(|&number| if number == ABSENT { 0.0 } else { values.next().unwrap_or(0.0) }).collect()
    }

    /// The point at which x is 0 on a line along x.
    pub fn start_of_line(&self, line: usize) -> Point<D> {
        let mut point = self.lattice.point(line * self.lattice.axis(0).len());
        point[0] = 0.0;
        point
    }

    pub fn points(&self) -> impl Iterator<Item = Point<D>> {
        (0..self.shadows[0].lines()).flat_map(move |line| {
            let mut point = self.start_of_line(line);
            self.shadows[0].line(line).iter().map(move |&index| {
                point[0] = self.lattice.axis(0)[usize::from(index)];
                point
            })
        })
    }
}
