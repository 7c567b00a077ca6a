//! Semi-discrete transport and stipples, recounted from the definition of a Laguerre cell.

use brenier::jobs::stipple::StippleJob;
use brenier::picture::{Source, Weighing};
use brenier::transport::{CellTransport, Cloud, Density, PointTransport};
use brenier::{Lattice, Point, Unobserved};
use proptest::prelude::*;

use crate::common::recount::recount;
use crate::common::testing::seeded;
use crate::common::{bars, field, photo, scattered, silhouette};

#[test]
fn a_stretched_and_shifted_lattice_takes_the_squares_of_the_plain_one() {
    let (unit, shift) = (Point::repeat(1.0), Point::from([5.0, -2.0]));
    let centres: Vec<_> = Lattice::centres(&unit, [8, 8]).points().collect();
    let sites: Vec<_> = centres.iter().map(|centre| Point::from([3.0 * centre.x, centre.y / 2.0]) + shift).collect();
    let transport = CellTransport::new(Density::uniform(unit).unwrap(), Cloud::even(sites.clone()).unwrap());
    let cells = transport.tolerance(1e-10).solve(&mut Unobserved).unwrap();
    assert!(cells.converged);
    for (outline, centre) in cells.outlines().iter().zip(&centres) {
        assert!(outline.len() >= 4 && outline.iter().all(|corner| ((corner - centre).amax() - 0.125).abs() < 1e-8));
    }
    let of_centres =
        sites.iter().zip(&centres).map(|(site, centre)| (site - centre).norm_squared()).sum::<f64>() / 64.0;
    assert!((cells.cost - (of_centres + 0.25_f64.powi(2) / 6.0) / 2.0).abs() < 1e-9);
}

#[test]
fn the_cost_is_that_of_the_exact_plan_from_the_pixels() {
    let density = field(60, 1, |point: Point<2>| if point.x.abs() < 0.3 { 0.0 } else { 2.0 + point.x + point.y });
    let pixels = Lattice::centres(density.half_sides(), density.shape());
    let (points, weights) = pixels.points().zip(density.values()).filter(|own| *own.1 > 0.0).unzip();
    let sites = Cloud::new(scattered(7, 5), (1..8).map(f64::from).collect()).unwrap();
    let plan = PointTransport::new(Cloud::new(points, weights).unwrap(), sites.clone()).exact(&mut Unobserved).unwrap();
    let cells = CellTransport::new(density, sites).solve(&mut Unobserved).unwrap();
    assert!((cells.cost / plan.cost - 1.0).abs() < 1e-3, "{} and {}", cells.cost, plan.cost);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_sites_get_their_masses_from_a_density_with_gaps(
        values in prop::collection::vec(prop_oneof![Just(0.0), 0.01..1.0], 35),
        weights in prop::collection::vec(0.2..1.0, 1..30),
        (seed, scale, shift) in (any::<u64>(), 0.05..3.0_f64, -2.0..2.0),
        is_in_line in any::<bool>(),
    ) {
        let density = Density::with_empty_parts(Point::from([1.0, 0.6]), [7, 5], values).unwrap();
        let place = |point: &Point<2>| Point::from([point.x, if is_in_line { point.x } else { point.y }]) * scale;
        let points = scattered(weights.len(), seed).iter().map(|point| place(point).add_scalar(shift)).collect();
        let sites = Cloud::new(points, weights).unwrap();
        let cells = CellTransport::new(density.clone(), sites.clone()).solve(&mut Unobserved).unwrap();
        prop_assert!(cells.converged && cells.mass_error <= 1e-6);
        let masses = recount(&density, &cells.sites, &cells.weights, 101);
        prop_assert!(masses.iter().zip(sites.masses()).all(|(mass, goal)| (mass - goal).abs() < 1e-3), "{masses:?}");
    }
}

#[test]
fn a_guess_is_measured_as_it_is() {
    let sites = Cloud::even(vec![Point::from([-0.5, 0.0]), Point::from([0.5, 0.0])]).unwrap();
    let transport = CellTransport::new(Density::uniform(Point::repeat(1.0)).unwrap(), sites);
    // The border is where 2x = w₁ − w₂.
    let cells = transport.measure(vec![1.0, 0.0]).unwrap();
    assert!(!cells.converged && (cells.masses[0] - 0.75).abs() < 1e-14 && (cells.mass_error - 0.5).abs() < 1e-14);
    assert!(transport.measure(vec![9.0, 0.0]).unwrap().outlines()[1].is_empty());
    assert!(transport.measure(vec![f64::NAN, 0.0]).unwrap_err().to_string().contains("finite"));
}

#[test]
fn a_stipples_cells_hold_equal_mass_and_its_dots_lie_on_the_mass() {
    let specks = silhouette(100, 100, |x, y| (37.0 * x).sin() * (29.0 * y + 3.0 * x).sin() > 0.97);
    let cases: [(&str, Source, usize, usize); 6] = [
        ("photo", photo("camera"), 1000, 8),
        ("letters", bars(), 1000, 12),
        ("fewer dots than letters", bars(), 2, 4),
        ("one dot", bars(), 1, 1),
        ("specks", specks, 300, 128),
        ("one pixel", silhouette(1, 1, |_, _| true), 200, 1000),
    ];
    for (name, source, points, samples) in cases {
        let density = source.weigh(&Weighing::default()).unwrap();
        let stipple = StippleJob::new(source, points).solve(&mut Unobserved).unwrap();
        let cells = stipple.cells();
        let masses = recount(&density, &cells.sites, &cells.weights, samples);
        let worst = masses.iter().map(|mass| (mass * points as f64 - 1.0).abs()).fold(0.0, f64::max);
        println!("{name}: {worst}");
        assert!(cells.converged && masses.len() == points && worst < 0.02, "{name}: {worst}");
        for site in &cells.sites {
            let [column, row] = [0, 1].map(|axis| {
                ((site[axis] / density.half_sides()[axis] + 1.0) / 2.0 * density.shape()[axis] as f64) as usize
            });
            assert!(density.values()[row * density.shape()[0] + column] > 0.0, "{name}: a stray dot at {site:?}");
        }
    }
}

#[test]
fn an_even_picture_gets_dots_almost_as_even_as_a_honeycomb_on_any_number_of_threads() {
    let job = StippleJob::new(silhouette(64, 64, |_, _| true), 2000);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| job.solve(&mut Unobserved).unwrap().cells().clone())
    });
    // No tiling does better than hexagons. Squares cost 4% more, and random dots twice as much.
    let honeycomb = 5.0 / (36.0 * 3_f64.sqrt()) * 4.0 / 2000.0;
    assert!((1.0..1.04).contains(&(one.cost / honeycomb)), "{}", one.cost / honeycomb);
    assert_eq!(one, three);
}

#[test]
fn dots_on_separate_pieces_keep_apart_whatever_their_number() {
    let density: Density<2> = bars().weigh(&Weighing::default()).unwrap();
    let filled = density.values().iter().filter(|&&own| own > 0.0).count() as f64 / density.values().len() as f64;
    let area = 4.0 * density.half_sides().product() * filled;
    // With many, moving to the centroids loses cells on the way.
    for points in [700, 7000, 20_000] {
        let stipple = StippleJob::new(bars(), points).solve(&mut Unobserved).unwrap();
        let (sites, honeycomb) = (&stipple.cells().sites, f64::sqrt(2.0 * area / (3_f64.sqrt() * points as f64)));
        let is_near = |a: &Point<2>, b: &Point<2>| (a - b).norm_squared() < (0.6 * honeycomb).powi(2);
        let crowded = (0..points).filter(|&own| sites[..own].iter().any(|other| is_near(&sites[own], other))).count();
        assert!(stipple.report().converged && crowded <= points / 500, "{crowded} of {points}");
    }
}

#[test]
fn a_large_pictures_own_pixels_count() {
    // Averaged down to 1024 columns, these stripes would be smeared.
    let source = silhouette(3000, 6, |x, _| ((x + 1.0) * 1500.0) as usize % 7 < 2);
    let values = (0..18_000).map(|pixel| f64::from(pixel % 3000 % 7 < 2)).collect();
    let density = Density::with_empty_parts(source.half_sides(), [3000, 6], values).unwrap();
    let stipple = StippleJob::new(source, 300).solve(&mut Unobserved).unwrap();
    let masses = recount(&density, &stipple.cells().sites, &stipple.cells().weights, 32);
    assert!(masses.iter().all(|mass| (300.0 * mass - 1.0).abs() < 0.02), "{masses:?}");
}
