//! Transport between weighted points, against POT's costs and the conditions that prove a plan best.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use brenier::transport::{Cloud, Cost, Plan, PointTransport};
use brenier::{Error, Point, Progress, Unobserved};
use proptest::prelude::*;
use serde::Deserialize;

use crate::common::testing::seeded;
use crate::common::{reference_path, scattered};

#[derive(Deserialize)]
struct Reference {
    sources: Vec<[f64; 2]>,
    source_weights: Vec<f64>,
    targets: Vec<[f64; 2]>,
    target_weights: Vec<f64>,
    cost: f64,
    cost_of_distance: f64,
    entropic: BTreeMap<String, f64>,
}

fn cloud(points: &[[f64; 2]], weights: &[f64]) -> brenier::Result<Cloud<2>> {
    Cloud::new(points.iter().map(|&point| point.into()).collect(), weights.to_vec())
}

fn even<const D: usize>(points: Vec<Point<D>>) -> Cloud<D> {
    Cloud::even(points).unwrap()
}

#[test]
fn costs_agree_with_the_references() {
    let file = std::fs::read(reference_path("plans.json")).unwrap();
    let references: Vec<Reference> = serde_json::from_slice(&file).unwrap();
    let mut worst = [0.0_f64; 2];
    for own in &references {
        let [source, target] = [(&own.sources, &own.source_weights), (&own.targets, &own.target_weights)]
            .map(|(points, weights)| cloud(points, weights).unwrap());
        let transport = PointTransport::new(source, target);
        for (cost, expected) in [(Cost::Square, own.cost), (Cost::Distance, own.cost_of_distance)] {
            let plan = transport.clone().cost(cost).exact(&mut Unobserved).unwrap();
            worst[0] = worst[0].max((plan.cost / expected - 1.0).abs());
        }
        for (epsilon, expected) in &own.entropic {
            let plan = transport.entropic(epsilon.parse().unwrap(), &mut Unobserved).unwrap();
            assert!(plan.converged);
            worst[1] = worst[1].max((plan.cost / expected - 1.0).abs());
        }
    }
    println!("exact and entropic: {worst:?}");
    assert!(references.len() == 4 && worst[0] < 1e-9 && worst[1] < 1e-6, "{worst:?}");
}

/// On a coarse lattice with whole weights, so that ties and empty routes abound, or anywhere with any weights.
fn any_cloud() -> impl Strategy<Value = Cloud<3>> {
    let tied = prop::collection::btree_map(prop::array::uniform3(-2..3_i8), 1..4_u8, 1..40).prop_map(|own| {
        own.into_iter().map(|(point, weight)| (point.map(|along| f64::from(along) / 2.0), weight.into())).collect()
    });
    let free = prop::collection::vec((prop::array::uniform3(-1.0..1.0), (-9.0..0.0).prop_map(f64::exp)), 1..40);
    prop_oneof![tied, free].prop_map(|own| {
        let (points, weights) = own.into_iter().map(|(point, weight)| (Point::from(point), weight)).unzip();
        Cloud::new(points, weights).unwrap()
    })
}

fn assert_marginals<const D: usize>(plan: &Plan, clouds: [&Cloud<D>; 2], tolerance: f64) {
    for (side, cloud) in clouds.into_iter().enumerate() {
        let mut sums = vec![0.0; cloud.masses().len()];
        plan.shipments.iter().for_each(|own| sums[[own.from, own.to][side]] += own.mass);
        assert!(sums.iter().zip(cloud.masses()).all(|(sum, mass)| (sum - mass).abs() < tolerance), "{sums:?}");
    }
    assert!(plan.converged && plan.mass_error < tolerance && plan.shipments.iter().all(|own| own.mass > 0.0));
}

fn earnings<const D: usize>(plan: &Plan, source: &Cloud<D>, target: &Cloud<D>) -> f64 {
    let prices = plan.source_prices.iter().chain(&plan.target_prices);
    prices.zip(source.masses().iter().chain(target.masses())).map(|(price, mass)| price * mass).sum()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_exact_plan_moves_the_masses_and_its_prices_are_feasible_and_earn_its_cost(
        source in any_cloud(), target in any_cloud(), is_square in any::<bool>(),
    ) {
        let transport = PointTransport::new(source.clone(), target.clone());
        let plan = transport.cost(if is_square { Cost::Square } else { Cost::Distance }).exact(&mut Unobserved).unwrap();
        let cost = |from: usize, to: usize| {
            let distance = (source.points()[from] - target.points()[to]).norm();
            if is_square { distance * distance / 2.0 } else { distance }
        };
        assert_marginals(&plan, [&source, &target], 1e-13);
        prop_assert!(plan.shipments.len() < source.points().len() + target.points().len());
        prop_assert!((plan.shipments.iter().map(|own| own.mass * cost(own.from, own.to)).sum::<f64>() - plan.cost).abs() < 1e-13);
        for (from, paid) in plan.source_prices.iter().enumerate() {
            prop_assert!(plan.target_prices.iter().enumerate().all(|(to, price)| paid + price <= cost(from, to) + 1e-12));
        }
        prop_assert!((earnings(&plan, &source, &target) - plan.cost).abs() < 1e-12);
    }

    #[test]
    fn an_entropic_plan_moves_the_masses_and_follows_from_its_prices(
        source in any_cloud(), target in any_cloud(), epsilon in 0.2..3.0,
    ) {
        let plan = PointTransport::new(source.clone(), target.clone()).entropic(epsilon, &mut Unobserved).unwrap();
        assert_marginals(&plan, [&source, &target], 2e-9);
        let mut entropy = 0.0;
        for own in &plan.shipments {
            let surprise = (own.mass / (source.masses()[own.from] * target.masses()[own.to])).ln();
            let cost = (source.points()[own.from] - target.points()[own.to]).norm_squared() / 2.0;
            prop_assert!((plan.source_prices[own.from] + plan.target_prices[own.to] - cost - epsilon * surprise).abs() < 1e-12);
            entropy += own.mass * surprise;
        }
        prop_assert!((earnings(&plan, &source, &target) - plan.cost - epsilon * entropy).abs() < 1e-7);
    }
}

#[test]
fn a_thousand_points_find_their_images_under_the_gradient_of_a_convex_function() {
    let points = scattered::<2>(1000, 7);
    let images = points.iter().rev().map(|point| point * (1.0 + point.norm_squared()) + Point::from([3.0, -1.0]));
    let plan = PointTransport::new(even(points.clone()), even(images.collect())).exact(&mut Unobserved).unwrap();
    assert!(plan.shipments.iter().map(|own| (own.from, own.to)).eq((0..1000).map(|from| (from, 999 - from))));
}

#[test]
fn less_blur_takes_more_scalings_and_nears_the_exact_plan_even_where_the_kernel_underflows() {
    let far = scattered::<2>(25, 2).iter().map(|point| point + Point::from([9.0, 0.0])).collect();
    let transport = PointTransport::new(even(scattered(29, 1)), even(far)).tolerance(1e-6);
    let exact = transport.exact(&mut Unobserved).unwrap().cost;
    let plans = [0.3, 0.03, 0.003].map(|epsilon| (epsilon, transport.entropic(epsilon, &mut Unobserved).unwrap()));
    for (epsilon, plan) in &plans {
        assert!(plan.converged && (-1e-4..epsilon * 25_f64.ln()).contains(&(plan.cost - exact)), "{epsilon}");
    }
    assert!(plans.is_sorted_by(|a, b| a.1.iterations < b.1.iterations && a.1.cost > b.1.cost));

    let stopped = transport.max_scalings(5).entropic(0.003, &mut Unobserved).unwrap();
    assert!(!stopped.converged && stopped.iterations == 5 && stopped.mass_error > 0.1);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let two = [[0.0, 0.0], [1.0, 0.5]];
    let transport = |count| PointTransport::new(even(scattered::<2>(count, 1)), even(scattered(3, 2)));
    for (refusal, cause) in [
        (cloud(&[], &[]).err(), "points: there are none"),
        (cloud(&[[0.0, 1.0], two[1], [-0.0, 1.0]], &[1.0; 3]).err(), "points 1 and 3 coincide"),
        (cloud(&[[f64::NAN, 0.0]], &[1.0]).err(), "point 1 has a coordinate that is no number"),
        (cloud(&two, &[1.0, 0.0]).err(), "point 2 has the weight 0"),
        (cloud(&two, &[-1.0, 1.0]).err(), "point 1 has the weight -1"),
        (cloud(&two, &[1.0]).err(), "weights: there are 1 for 2 points"),
        (transport(5001).exact(&mut Unobserved).err(), "5001 are past the limit of 5000"),
        (transport(2001).entropic(1.0, &mut Unobserved).err(), "2001 are past the limit of 2000"),
        (transport(3).entropic(0.0, &mut Unobserved).err(), "epsilon: 0"),
        (transport(3).tolerance(f64::NAN).entropic(1.0, &mut Unobserved).err(), "tolerance: NaN"),
    ] {
        assert!(refusal.as_ref().is_some_and(|error| error.to_string().contains(cause)), "{cause}: {refusal:?}");
    }
}

#[test]
fn both_solvers_can_be_cancelled() {
    let transport = PointTransport::new(even(scattered::<2>(800, 1)), even(scattered(800, 2)));
    let mut refuse = |_: &Progress| ControlFlow::Break(());
    assert_eq!(transport.exact(&mut refuse), Err(Error::Cancelled));
    assert_eq!(transport.entropic(0.01, &mut refuse), Err(Error::Cancelled));
}
