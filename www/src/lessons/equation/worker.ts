// An instance of its own, so that the lesson's solves never replace the lab's solution.
export { default } from "../../places/lab/worker";
