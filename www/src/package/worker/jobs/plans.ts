import type { PointProblem, Points, Shipment } from "../../../protocol/types";
import type { BalancedShipments, Shipments, UnbalancedShipments } from "../../results";
import type { PlanOptions } from "../../settings";
import type { Bench, Done } from "../kept";
import { checkNumbers, refusal, split } from "../settings";

/** The library does not say whose weights it refuses. */
function checkWeights(name: string, weights: unknown, { length }: Points): void {
  if (weights === undefined) return;
  if (!Array.isArray(weights) || weights.length !== length)
    throw refusal(name, `it needs ${length} numbers, one for each point`);
  const bad = weights.findIndex((weight: number) => !(Number.isFinite(weight) && weight > 0));
  if (bad >= 0) throw refusal(name, `it has ${String(weights[bad])} at [${bad}], but each weight must be positive`);
}

function pointProblem(sources: Points, targets: Points, options: PlanOptions): PointProblem {
  const [own] = split(options, ["source_weights", "target_weights", "cost", "epsilon", "tolerance", "max_scalings"]);
  checkWeights("source_weights", own.source_weights, sources);
  checkWeights("target_weights", own.target_weights, targets);
  return { ...own, sources, targets } as PointProblem;
}

function shipped(shipments: Shipment[]): Shipments {
  return {
    from: Uint32Array.from(shipments, ({ from }) => from),
    to: Uint32Array.from(shipments, ({ to }) => to),
    mass: Float64Array.from(shipments, ({ mass }) => mass),
  };
}

export function plan(
  { library, goesOn }: Bench,
  sources: Points,
  targets: Points,
  options: PlanOptions,
): Done<BalancedShipments> {
  const { shipments, source_prices, target_prices, ...report } = library.planPoints(
    pointProblem(sources, targets, options),
    goesOn,
  );
  const prices = { source_prices: Float64Array.from(source_prices), target_prices: Float64Array.from(target_prices) };
  return { result: { report, ...shipped(shipments), ...prices } };
}

export function unbalancedPlan(
  { library, goesOn }: Bench,
  sources: Points,
  targets: Points,
  price: number,
  options: PlanOptions,
): Done<UnbalancedShipments> {
  checkNumbers({ price: Number.isFinite(price) ? price : NaN });
  const { shipments, sent, received, ...report } = library.planUnbalanced(
    pointProblem(sources, targets, options),
    price,
    goesOn,
  );
  return {
    result: { report, ...shipped(shipments), sent: Float64Array.from(sent), received: Float64Array.from(received) },
  };
}
