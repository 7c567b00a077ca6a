//! Marks to pixels.

use super::curves::Spot;
use super::{Label, Lines, Marks};
use crate::picture::Picture;
use crate::picture::pixels::{Colour, opaque, over};

impl Marks {
    /// Draws them over a square picture.
    #[must_use]
    pub fn drawn_on(&self, mut picture: Picture) -> Picture {
        let labels: Vec<_> = self.labels.iter().map(Label::as_lines).collect();
        self.lines.iter().chain(&labels).for_each(|lines| draw(lines, &mut picture));
        picture
    }
}

fn draw(Lines { colour, width, lines, .. }: &Lines, picture: &mut Picture) {
    let (sides, half) = ([picture.width(), picture.height()], picture.width() as f32 / 2.0);
    let [inner, outer] = [*width, width + Lines::EDGE[0]].map(|width| width * half / 2.0);
    // From each pixel's middle to the nearest line, so that where lines cross nothing is laid twice.
    let mut distances = vec![f32::INFINITY; sides[0] * sides[1]];
    for ends in lines.iter().flat_map(|line| line.windows(2)) {
        let [from, to] = [ends[0], ends[1]].map(|[x, y]| Spot::new(1.0 + x, 1.0 - y) * half);
        let way = to - from;
        let span = |axis: usize| {
            let end = ((from[axis].max(to[axis]) + outer + 2.0) as usize).min(sides[axis]);
            (from[axis].min(to[axis]) - outer - 1.0) as usize..end
        };
        for (column, row) in span(1).flat_map(|row| span(0).map(move |column| (column, row))) {
            let offset = Spot::new(column as f32 + 0.5, row as f32 + 0.5) - from;
            let share = (offset.dot(&way) / way.norm_squared().max(1e-12)).clamp(0.0, 1.0);
            let nearest = &mut distances[row * sides[0] + column];
            *nearest = nearest.min((offset - way * share).norm());
        }
    }
    picture.repaint(|column, row, under| {
        let distance = distances[row * sides[0] + column];
        let cover = |reach: f32| (reach + 0.5 - distance).clamp(0.0, (2.0 * reach).min(1.0));
        over(opaque(*colour) * cover(inner), over(Colour::w() * 255.0 * Lines::EDGE[1] * cover(outer), under))
    });
}
