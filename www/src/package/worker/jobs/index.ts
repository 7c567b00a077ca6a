/** Each job of the package, in the library's terms. */

import { blend } from "./blend";
import { dirichlet } from "./dirichlet";
import { distances } from "./distances";
import { flow } from "./flow";
import { lens } from "./lens";
import { plan, unbalancedPlan } from "./plans";
import { recolour } from "./recolour";
import { stipple } from "./stipple";
import { transport } from "./transport";

export const JOBS = { transport, distances, blend, stipple, recolour, plan, unbalancedPlan, lens, flow, dirichlet };
