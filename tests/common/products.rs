//! Densities that are products of one profile for each axis. Between two of them the cheapest map moves each
//! coordinate by the profiles' quantiles, so the distance is known exactly.

/// Marsaglia's xorshift, whose seeds may be small numbers.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        let mut dice = Self((seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        (0..4).for_each(|_| _ = dice.share());
        dice
    }

    pub fn share(&mut self) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.share() * count as f64) as usize
    }

    /// With an even logarithm.
    fn between(&mut self, least: f64, most: f64) -> f64 {
        least * (most / least).powf(self.share())
    }

    fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.share()).ln()).sqrt() * (std::f64::consts::TAU * self.share()).cos()
    }
}

const KINDS: [&str; 9] = ["noise", "bell", "tails", "log-normal", "bars", "spikes", "far piece", "falling", "floor"];

fn profile(kind: &str, cells: usize, dice: &mut Dice) -> Vec<f64> {
    let (centre, width) = (0.2 + 0.6 * dice.share(), dice.between(0.02, 0.25));
    let places = (0..cells).map(|cell| (cell as f64 + 0.5) / cells as f64);
    let mut values = vec![0.0; cells];
    match kind {
        "noise" => values.fill_with(|| dice.share()),
        "bell" => values = places.map(|x| (-((x - centre) / width).powi(2) / 2.0).exp()).collect(),
        "tails" => values = places.map(|x| 1.0 / (1.0 + (3.0 * (x - centre) / width).powi(2))).collect(),
        "log-normal" => values.fill_with(|| (2.0 * dice.normal()).exp()),
        "bars" => {
            let thickness = 1 + dice.below(cells / 8);
            values.chunks_mut(thickness).for_each(|bar| bar.fill(f64::from(dice.share() < 0.4)));
            values[dice.below(cells)] = 1.0;
        }
        "spikes" => (0..3).for_each(|_| values[dice.below(cells)] = 0.2 + dice.share()),
        "far piece" => {
            let length = 1 + dice.below(cells / 3);
            values[..length].fill(1.0);
            values[cells - 1] = length as f64 * dice.between(0.001, 0.01);
        }
        "falling" => values = places.map(|x| (-x / width).exp()).collect(),
        _ => {
            values.fill(dice.between(1e-5, 1e-2));
            values[dice.below(cells)] = 1.0;
        }
    }
    if dice.share() < 0.3 {
        values.reverse();
    }
    values
}

#[derive(Clone)]
pub struct Product {
    pub kinds: Vec<&'static str>,
    /// Along the columns, the rows and perhaps the slices.
    pub profiles: Vec<Vec<f64>>,
}

impl Product {
    /// Every fourth pair is in 3D. Half have one shape, and half of those also the same kinds: they lie close
    /// together, so a small error is a large share of their distance.
    pub fn pair(seed: u64) -> [Self; 2] {
        let mut dice = Dice::new(seed);
        let (axes, most) = if seed % 4 == 3 { (3, 64.0) } else { (2, 400.0) };
        let likeness = dice.below(4);
        let mut draw = || -> (Vec<usize>, Vec<&'static str>) {
            (0..axes).map(|_| (dice.between(8.0, most + 1.0) as usize, KINDS[dice.below(KINDS.len())])).unzip()
        };
        let (first, other) = (draw(), draw());
        let shape = if likeness < 2 { other.0 } else { first.0.clone() };
        let kinds = if likeness < 3 { other.1 } else { first.1.clone() };
        [first, (shape, kinds)].map(|(shape, kinds)| Self {
            profiles: kinds.iter().zip(shape).map(|(kind, cells)| profile(kind, cells, &mut dice)).collect(),
            kinds,
        })
    }

    pub fn shape(&self) -> Vec<usize> {
        self.profiles.iter().map(Vec::len).collect()
    }

    /// With the first axis running fastest, and a greatest value of 1.
    pub fn values(&self) -> Vec<f64> {
        self.profiles.iter().fold(vec![1.0], |faster, profile| {
            let greatest = profile.iter().copied().fold(0.0, f64::max);
            profile.iter().flat_map(|slow| faster.iter().map(move |fast| fast * slow / greatest)).collect()
        })
    }

    /// Where an axis starts and ends: in pixels, or on [−1, 1] as `warp` places it.
    pub fn ends(&self, axis: usize, fits: bool) -> [f64; 2] {
        let shape = self.shape();
        let half_side = if axis == 2 { 1.0 } else { shape[axis] as f64 / shape[0].max(shape[1]) as f64 };
        if fits { [-half_side, half_side] } else { [0.0, shape[axis] as f64] }
    }

    pub fn distance(&self, other: &Self, fits: bool) -> f64 {
        let along =
            |axis: usize| squared_distance([self, other].map(|own| (&own.profiles[axis][..], own.ends(axis, fits))));
        (0..self.profiles.len()).map(along).sum::<f64>().sqrt()
    }
}

impl std::fmt::Display for Product {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:?} {}", self.shape(), self.kinds.join("×"))
    }
}

/// Between two profiles, each with its ends. Between the knots of their cumulative sums both quantiles are linear.
pub fn squared_distance(profiles: [(&[f64], [f64; 2]); 2]) -> f64 {
    let sums = profiles.map(|(values, _)| {
        let (total, mut sum) = (values.iter().sum::<f64>(), 0.0);
        let running = values.iter().map(|value| {
            sum += value;
            sum / total
        });
        [0.0].into_iter().chain(running).collect::<Vec<_>>()
    });
    let mut knots = sums.concat();
    knots.sort_by(f64::total_cmp);
    let quantile = |side: usize, share: f64| {
        let (sums, [start, end]) = (&sums[side], profiles[side].1);
        let cell = sums.partition_point(|&sum| sum < share).clamp(1, sums.len() - 1) - 1;
        let within = (share - sums[cell]) / (sums[cell + 1] - sums[cell]);
        start + (end - start) * (cell as f64 + within) / (sums.len() - 1) as f64
    };
    let piece = |ends: &[f64]| {
        let length = ends[1] - ends[0];
        let gauss_points = [-1.0, 1.0].map(|sign| ends[0] + length * (0.5 + sign / 12.0_f64.sqrt()));
        gauss_points.iter().map(|&share| length / 2.0 * (quantile(0, share) - quantile(1, share)).powi(2)).sum::<f64>()
    };
    knots.windows(2).filter(|ends| ends[1] - ends[0] > 1e-14).map(piece).sum()
}
