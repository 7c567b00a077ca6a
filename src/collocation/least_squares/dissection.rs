//! The order of elimination: nested dissection of the blocks.
//!
//! The blocks are halved again and again. An unknown is eliminated in the smallest part that
//! holds every row it occurs in, so the two halves of a part never wait for each other.

use std::ops::Range;

use super::System;
use crate::{Interrupt, Result};

/// Parts this small are assembled as one dense matrix.
const LEAF_BLOCKS: usize = 6;

pub struct Dissection {
    /// Each unknown's turn in the elimination.
    pub turn: Vec<usize>,
    pub root: Front,
}

/// One part, with the dense matrix in which its unknowns are eliminated.
pub struct Front {
    /// The turns of the matrix's unknowns, ascending.
    pub turns: Vec<usize>,
    /// How many of them are eliminated here. The others are passed up.
    pub pivots: usize,
    /// Where the passed-up unknowns stand in the parent's matrix.
    pub in_parent: Vec<usize>,
    /// The number of unknowns eliminated here and below.
    pub eliminated: usize,
    pub content: Content,
}

pub enum Content {
    Rows { blocks: Vec<usize>, ties: Vec<usize> },
    Halves(Box<[Front; 2]>),
}

impl Dissection {
    pub fn new(system: &System, interrupt: &Interrupt) -> Result<Self> {
        let mut order: Vec<usize> = (0..system.blocks.len()).collect();
        let cuts = bisect(system, &mut order, &mut vec![UNSEEN; system.unknown_count], interrupt)?;

        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(at, &block)| place[block] = at);
        // Giving every tie to its earlier block puts the ties along a cut all on one side of it,
        // which keeps the separator one layer thinner.
        let mut ties = vec![Vec::new(); order.len()];
        for (number, tie) in system.ties.iter().enumerate() {
            ties[place[tie.blocks[0]].min(place[tie.blocks[1]])].push(number);
        }

        let mut builder = Builder {
            system,
            interrupt,
            order,
            ties,
            spans: vec![UNSEEN; system.unknown_count],
            turn: vec![0; system.unknown_count],
            next_turn: 0,
        };
        for at in 0..builder.order.len() {
            for unknown in builder.unknowns_at(at).collect::<Vec<_>>() {
                builder.spans[unknown].include(at);
            }
        }
        let mut root = builder.front(&cuts, 0..system.blocks.len())?;
        root.renumber(&builder.turn, &[]);
        Ok(Self { turn: builder.turn, root })
    }
}

impl Front {
    pub fn halves(&self) -> &[Front] {
        match &self.content {
            Content::Halves(halves) => halves.as_slice(),
            Content::Rows { .. } => &[],
        }
    }

    pub fn position(&self, turn: usize) -> usize {
        self.turns.partition_point(|&other| other < turn)
    }

    pub fn factor_entries(&self) -> f64 {
        (self.turns.len() * self.pivots) as f64 + self.halves().iter().map(Self::factor_entries).sum::<f64>()
    }

    /// The most entries that the matrices of this front and of those below it hold at once, besides the factor.
    pub fn passing_entries(&self) -> usize {
        let below = self.halves().iter().map(Self::passing_entries).sum::<usize>();
        below.max(self.halves().iter().chain([self]).map(|front| front.in_parent.len().pow(2)).sum())
    }

    pub fn flops(&self) -> f64 {
        let cube = |size: usize| (size as f64).powi(3);
        (cube(self.turns.len()) - cube(self.in_parent.len())) / 3.0 + self.halves().iter().map(Self::flops).sum::<f64>()
    }

    /// Replaces unknowns by their turns, which are known only once the whole tree stands.
    fn renumber(&mut self, turn: &[usize], parent: &[usize]) {
        self.turns.iter_mut().for_each(|unknown| *unknown = turn[*unknown]);
        self.turns.sort_unstable();
        self.in_parent =
            self.turns[self.pivots..].iter().map(|turn| parent.partition_point(|other| other < turn)).collect();
        if let Content::Halves(halves) = &mut self.content {
            halves.iter_mut().for_each(|half| half.renumber(turn, &self.turns));
        }
    }
}

/// The first and last place, in some order of the blocks, at which an unknown occurs.
#[derive(Clone, Copy)]
struct Span {
    first: usize,
    last: usize,
}

const UNSEEN: Span = Span { first: usize::MAX, last: 0 };

impl Span {
    fn include(&mut self, at: usize) {
        (self.first, self.last) = (self.first.min(at), self.last.max(at));
    }
}

/// How a part is halved: the size of its first half, and the cuts within both.
struct Cuts(Option<(usize, Box<[Cuts; 2]>)>);

/// Reorders the blocks so that every part is a run of them. `spans` is scratch space.
fn bisect(system: &System, blocks: &mut [usize], spans: &mut [Span], interrupt: &Interrupt) -> Result<Cuts> {
    if blocks.len() <= LEAF_BLOCKS {
        return Ok(Cuts(None));
    }
    let sort_along = |blocks: &mut [usize], axis: usize| {
        blocks.sort_by(|&a, &b| {
            system.blocks[a].position[axis].total_cmp(&system.blocks[b].position[axis]).then(a.cmp(&b))
        });
    };
    let (mut best_axis, mut best_cut, mut best_score) = (0, blocks.len() / 2, f64::INFINITY);
    for axis in 0..system.blocks[0].position.len() {
        interrupt.check()?;
        sort_along(blocks, axis);
        for (cut, shared) in shared_across_cuts(system, blocks, spans).into_iter().enumerate() {
            let score = shared as f64 / (cut * (blocks.len() - cut)) as f64;
            if cut.min(blocks.len() - cut) * 3 >= blocks.len() && score < best_score {
                (best_axis, best_cut, best_score) = (axis, cut, score);
            }
        }
    }
    sort_along(blocks, best_axis);
    let (first, second) = blocks.split_at_mut(best_cut);
    let inner = [bisect(system, first, spans, interrupt)?, bisect(system, second, spans, interrupt)?];
    Ok(Cuts(Some((best_cut, Box::new(inner)))))
}

/// For each place, the number of unknowns that occur both before it and from it on.
fn shared_across_cuts(system: &System, blocks: &[usize], spans: &mut [Span]) -> Vec<isize> {
    let occurrences = || {
        blocks
            .iter()
            .enumerate()
            .flat_map(|(at, &block)| system.blocks[block].unknowns.iter().map(move |&unknown| (at, unknown)))
    };
    occurrences().for_each(|(at, unknown)| spans[unknown].include(at));
    let mut shared = vec![0; blocks.len() + 1];
    for (at, unknown) in occurrences() {
        let Span { first, last } = spans[unknown];
        if at == last {
            shared[first + 1] += 1;
            shared[last + 1] -= 1;
            spans[unknown] = UNSEEN;
        }
    }
    (1..shared.len()).for_each(|cut| shared[cut] += shared[cut - 1]);
    shared
}

struct Builder<'a> {
    system: &'a System,
    interrupt: &'a Interrupt,
    order: Vec<usize>,
    /// For each place in `order`, the ties given to its block.
    ties: Vec<Vec<usize>>,
    spans: Vec<Span>,
    turn: Vec<usize>,
    next_turn: usize,
}

impl Builder<'_> {
    fn unknowns_at(&self, at: usize) -> impl Iterator<Item = usize> {
        let of_ties = self.ties[at].iter().flat_map(|&tie| &self.system.ties[tie].terms).map(|&(unknown, _)| unknown);
        self.system.blocks[self.order[at]].unknowns.iter().copied().chain(of_ties)
    }

    /// The front of a part, with unknowns in place of turns.
    fn front(&mut self, cuts: &Cuts, part: Range<usize>) -> Result<Front> {
        self.interrupt.check()?;
        let first_turn = self.next_turn;
        let (mut unknowns, content): (Vec<usize>, _) = match &cuts.0 {
            None => (
                part.clone().flat_map(|at| self.unknowns_at(at)).collect(),
                Content::Rows { blocks: self.order[part.clone()].to_vec(), ties: self.ties[part.clone()].concat() },
            ),
            Some((cut, inner)) => {
                let middle = part.start + cut;
                let halves = [self.front(&inner[0], part.start..middle)?, self.front(&inner[1], middle..part.end)?];
                let passed_up = halves.iter().flat_map(|half| &half.turns[half.pivots..]).copied().collect();
                (passed_up, Content::Halves(Box::new(halves)))
            }
        };
        unknowns.sort_unstable();
        unknowns.dedup();
        let (mut turns, passed_up): (Vec<_>, Vec<_>) = unknowns.iter().partition(|&&unknown| {
            part.contains(&self.spans[unknown].first) && part.contains(&self.spans[unknown].last)
        });
        let pivots = turns.len();
        for &unknown in &turns {
            self.turn[unknown] = self.next_turn;
            self.next_turn += 1;
        }
        turns.extend(passed_up);
        Ok(Front { turns, pivots, in_parent: Vec::new(), eliminated: self.next_turn - first_turn, content })
    }
}
