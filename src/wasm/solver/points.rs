use js_sys::Function;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::relay::observed;
use crate::Point;
use crate::transport::{Cloud, Cost, Plan, PointTransport};
use crate::wasm::convert::{Points, from_js, refuse_unknown_keys, to_js};
use crate::wasm::error::{Result, Thrown};

/// Two sets of points, each with one to three coordinates.
#[derive(Default, Serialize, Deserialize, Tsify)]
pub struct PointProblem {
    sources: Points,
    targets: Points,
    /// Equal by default.
    #[tsify(optional)]
    source_weights: Option<Vec<f64>>,
    #[tsify(optional)]
    target_weights: Option<Vec<f64>>,
    #[tsify(optional)]
    cost: Option<Cost>,
    /// With it the plan is entropic, and the next two apply.
    #[tsify(optional)]
    epsilon: Option<f64>,
    #[tsify(optional)]
    tolerance: Option<f64>,
    #[tsify(optional)]
    max_scalings: Option<usize>,
}

/// Of points that all have `dimension` coordinates, with zeros for the other axes.
pub fn cloud<const D: usize>(Points(points): &Points, dimension: usize, weights: Option<Vec<f64>>) -> Result<Cloud<D>> {
    if points.iter().any(|point| point.len() != dimension || !(1..=D).contains(&dimension)) {
        return Err(Thrown::argument(format!("all points need the same number of coordinates, {D} at most")));
    }
    let padded = |point: &Vec<f64>| Point::from_fn(|axis, _| point.get(axis).copied().unwrap_or_default());
    Ok(Cloud::new(points.iter().map(padded).collect(), weights.unwrap_or_else(|| vec![1.0; points.len()]))?)
}

/// The cheapest plan between weighted points, with its prices. `observe` cancels by returning false.
#[wasm_bindgen(js_name = planPoints)]
pub fn plan_points(
    problem: Ts<PointProblem>,
    #[wasm_bindgen(unchecked_optional_param_type = "((progress: Progress) => unknown) | null")] observe: Option<
        Function,
    >,
) -> Result<Ts<Plan>> {
    refuse_unknown_keys(&problem)?;
    let problem = from_js(problem)?;
    let dimension = problem.sources.0.first().map_or(0, Vec::len);
    let source = cloud::<3>(&problem.sources, dimension, problem.source_weights)?;
    let target = cloud(&problem.targets, dimension, problem.target_weights)?;
    let mut transport = PointTransport::new(source, target).cost(problem.cost.unwrap_or_default());
    if let Some(tolerance) = problem.tolerance {
        transport = transport.tolerance(tolerance);
    }
    if let Some(scalings) = problem.max_scalings {
        transport = transport.max_scalings(scalings);
    }
    to_js(&observed(observe, |observer| match problem.epsilon {
        Some(epsilon) => transport.entropic(epsilon, observer),
        None => transport.exact(observer),
    })?)
}
