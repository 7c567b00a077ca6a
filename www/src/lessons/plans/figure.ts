/** A plan between three bakeries and three cafés, as lines and as a table. */

import { route } from "../../figures/marks";
import { frame, listSliders, pane, sheet } from "../../figures/widgets";
import type { Plan } from "../../protocol/types";
import type { LiveValues, Tools, View } from "../../shell/place";
import { make } from "../../ui/dom";
import { counted, wholePercent } from "../../ui/format";
import { at, sharesOf, sum } from "../../ui/numbers";
import { BAKERIES, CAFES, LABELS, REACH, routeTable, shops } from "../course/town";
import type { Problem, Settings } from "./problem";

const SIZES = [1, 9, 1];
const WAYS = CAFES.length ** BAKERIES.length;

/** Tries every way to send each bakery's bread to one café. */
function countMaps(supplies: number[], demands: number[]): number {
  const cafeOf = (way: number, bakery: number): number => Math.floor(way / CAFES.length ** bakery) % CAFES.length;
  const serves = (way: number): boolean =>
    demands.every(
      (demand, cafe) => Math.abs(sum(supplies.filter((_, own) => cafeOf(way, own) === cafe)) - demand) < 1e-12,
    );
  return Array.from({ length: WAYS }, (_, way) => way).filter(serves).length;
}

export function figure({ store, solver }: Tools<Settings>): View<Problem> {
  const live: LiveValues = {};
  const town = sheet("The plan's routes, wider where more goes", REACH);
  const table = frame();
  let solved: { plan: Plan; supplies: number[]; demands: number[] } | undefined;

  const solve = async ({ supplies, demands }: Problem): Promise<boolean> => {
    const problem = { sources: BAKERIES, targets: CAFES, source_weights: supplies, target_weights: demands };
    const plan = await solver.ask((remote) => remote.plan(problem));
    solved = { plan, supplies: sharesOf(supplies), demands: sharesOf(demands) };
    return true;
  };
  const draw = (): void => {
    if (!solved) return;
    const { plan, supplies, demands } = solved;
    town.replaceChildren(
      ...plan.shipments.map(({ from, to, mass }) => route(at(BAKERIES, from), at(CAFES, to), "plan wide", 1.3 * mass)),
      ...shops(supplies, demands),
    );
    table.replaceChildren(
      routeTable([supplies.map(wholePercent), demands.map(wholePercent)], (from, to) => {
        const mass = plan.shipments.find((own) => own.from === from && own.to === to)?.mass;
        return make("td", { className: mass ? "used" : "" }, mass ? wholePercent(mass) : "0");
      }),
    );
    const split = BAKERIES.filter((_, bakery) => plan.shipments.filter(({ from }) => from === bakery).length > 1);
    Object.assign(live, {
      ways: String(WAYS),
      maps: String(countMaps(supplies, demands)),
      routes: String(plan.shipments.length),
      split: counted(split.length, "bakery", "bakeries"),
      cost: plan.cost.toFixed(2),
    });
  };
  return {
    parts: {
      panes: [pane("The plan as lines", frame(town)), pane("The plan as a table", table)],
      controls: [
        listSliders(store, "supplies", "source", LABELS.bakeries, SIZES),
        listSliders(store, "demands", "target", LABELS.cafes, SIZES),
      ],
    },
    solve,
    draw,
    live,
  };
}
