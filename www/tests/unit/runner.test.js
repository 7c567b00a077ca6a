/** The rules of keeping up with the work, against a solver that the test finishes by hand. */

import { afterEach, beforeEach, expect, test, vi } from "vitest";

import { SolverError } from "../../src/protocol/errors";
import { Runner } from "../../src/shell/runner";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pass = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);

/** A solve ends when `end` is called, or when it is cancelled. */
async function started(problem = "a") {
  const page = { problem, solved: [], drawn: [], cancels: [], outcomes: [], outcome: undefined, isBusy: false };
  const view = {
    solve: (own) =>
      new Promise((resolve, reject) => {
        page.solved.push(own);
        page.end = async (result = true) => {
          if (result === true) page.result = own;
          (result instanceof Error ? reject : resolve)(result);
          await pass();
        };
      }),
    draw: () => void page.drawn.push(page.result),
  };
  page.solver = {
    losses: 0,
    cancel(isUrgent) {
      page.cancels.push(isUrgent);
      if (!page.isDeaf) void page.end(false);
    },
    resume: () => undefined,
  };
  page.runner = new Runner({
    solver: page.solver,
    wanted: () => ({ place: "here", problem: page.problem, key: page.problem, isDraft: false, view: async () => view }),
    setOutcome: (outcome) => page.outcomes.push((page.outcome = outcome.error?.message ?? outcome)),
    setBusy: (isBusy) => (page.isBusy = isBusy),
  });
  page.change = async (next) => {
    page.problem = next;
    page.runner.refresh();
    await pass();
  };
  page.runner.start();
  await pass();
  return page;
}

test("a long solve gives way to the newest problem, and those between are never solved", async () => {
  const page = await started();
  for (const next of ["b", "c"]) await page.change(next);
  expect(page.cancels, "a young solve is left to finish").toEqual([]);
  await pass(200);
  await page.end();
  expect([page.solved, page.drawn, page.outcome, page.isBusy]).toEqual([["a", "c"], ["c"], "ready", false]);
});

test("a change that leaves the problem as it is only draws", async () => {
  const page = await started();
  await page.end();
  await page.change("a");
  expect([page.solved, page.drawn]).toEqual([["a"], ["a", "a"]]);
});

test("after a cancelled solve, the problem before it is solved again", async () => {
  const page = await started();
  await page.end();
  await page.change("b");
  await page.change("a");
  await pass(200);
  expect([page.solved, page.outcome]).toEqual([["a", "b", "a"], "solving"]);
});

test("Stop shows at once, even if the solver is slow to hear, and lasts until the problem changes", async () => {
  const page = await started();
  page.isDeaf = true;
  page.runner.stop();
  expect([page.outcome, page.cancels]).toEqual(["stopped", [true]]);
  await page.end(new SolverError("abandoned", "The worker was replaced."));
  await page.change("a");
  expect([page.solved, page.outcome, page.isBusy, await page.runner.settled()]).toEqual([
    ["a"],
    "stopped",
    false,
    false,
  ]);
  page.runner.resume();
  await pass();
  await page.end();
  expect([page.outcome, await page.runner.settled()]).toEqual(["ready", true]);
});

test("a refused problem has no result to save, is not tried again, and its error goes with it", async () => {
  const page = await started();
  await page.end();
  await page.change("b");
  await page.end(new SolverError("setting", "cells: too few"));
  await page.change("b");
  expect([page.solved, page.outcome, await page.runner.settled()]).toEqual([["a", "b"], "cells: too few", false]);
  await page.change("a");
  await page.end();
  expect([page.outcome, await page.runner.settled()]).toEqual(["ready", true]);
});

test("a mistake that is already mended gets no message", async () => {
  const page = await started();
  await page.change("b");
  await page.end(new SolverError("setting", "cells: too few"));
  expect([page.solved, new Set(page.outcomes)]).toEqual([["a", "b"], new Set(["solving"])]);
});

test("files are opened in their order, before the solve goes on, and again if the worker is lost", async () => {
  const page = await started();
  const opened = [];
  page.runner.enqueue(async () => {
    if (opened.push("first") === 1) throw new SolverError("abandoned", "The worker was replaced.");
  });
  page.runner.enqueue(async () => void opened.push((page.problem = "second")));
  await pass(200);
  expect([opened, page.solved]).toEqual([
    ["first", "first", "second"],
    ["a", "second"],
  ]);
});

test("a new worker is given the problem again", async () => {
  const page = await started();
  await page.end();
  page.solver.losses += 1;
  await page.change("a");
  expect(page.solved).toEqual(["a", "a"]);
});

test("a view can have the same problem solved again, and a solve under way gives way to that", async () => {
  const page = await started();
  await page.end();
  page.runner.solveAgain();
  await pass();
  page.runner.solveAgain();
  await pass(200);
  await page.end();
  expect([page.solved, page.cancels, page.outcome]).toEqual([["a", "a", "a"], [false], "ready"]);
});
