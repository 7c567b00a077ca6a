//! How the pages are arranged, and which of them make one volume.

use std::collections::BTreeSet;

pub const SLICES: &str = "slices";
pub const CHANNELS: &str = "channels";
pub const TIMES: &str = "time points";

/// Planes are numbered along the axes. Each lies in one page.
#[derive(Default)]
pub struct Stack {
    /// The planes along each axis, from the fastest to the slowest, and what that axis counts.
    pub axes: Vec<(usize, &'static str)>,
    pub order: Order,
    /// The stacks after this one, such as those of a microscope's other positions.
    pub others: usize,
}

#[derive(Default)]
pub enum Order {
    /// The pages are the planes. If their numbers differ, the description is outdated.
    #[default]
    AllPages,
    /// The first pages are the planes.
    FirstPages,
    /// Planes, each with the index of its page.
    Listed(Vec<(usize, usize)>),
}

impl Stack {
    pub fn planes(&self) -> usize {
        self.stride(self.axes.len())
    }

    /// From one plane to the next along an axis.
    pub fn stride(&self, axis: usize) -> usize {
        self.axes[..axis].iter().fold(1, |product, (count, _)| product.saturating_mul(*count))
    }

    /// Those of the pages that hold the slices of the first channel, time point and so on. `pages` ascend.
    pub fn pick(&self, pages: Vec<usize>, notes: &mut Vec<String>) -> Vec<usize> {
        let stated = self.planes();
        let mut placed: Vec<_> = match &self.order {
            _ if stated == 0 || (stated == 1 && self.others == 0) => return pages,
            Order::AllPages if stated != pages.len() => Vec::new(),
            Order::AllPages | Order::FirstPages => (0..stated).zip(pages.iter().copied()).collect(),
            Order::Listed(all) => all.iter().copied().filter(|(_, page)| pages.binary_search(page).is_ok()).collect(),
        };
        let has_rest = (1..pages.len()).contains(&placed.len());
        if self.others > 0 && has_rest {
            notes.push(left_out(self.others + 1, "positions or series"));
        } else if stated != pages.len() || has_rest {
            let rest = if has_rest { " Those that it does not describe were left out." } else { "" };
            notes.push(format!("The file's description speaks of {stated} pages, but it has {}.{rest}", pages.len()));
        }
        if placed.is_empty() {
            return pages;
        }

        for (axis, &(count, name)) in self.axes.iter().enumerate().rev().filter(|(_, (_, name))| *name != SLICES) {
            let along = |plane: usize| plane / self.stride(axis) % count;
            let present: BTreeSet<_> = placed.iter().map(|&(plane, _)| along(plane)).collect();
            placed.retain(|&(plane, _)| present.first() == Some(&along(plane)));
            notes.extend((present.len() > 1).then(|| left_out(present.len(), name)));
        }
        placed.sort_unstable();
        placed.into_iter().map(|(_, page)| page).collect()
    }
}

fn left_out(count: usize, name: &str) -> String {
    format!("The file has {count} {name}. All but the first were left out.")
}
