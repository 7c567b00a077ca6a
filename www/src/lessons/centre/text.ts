import { onStage } from "../course/live";
import { tex, type Text } from "../course/text";

export const TEXT: Text = {
  summary: "Guess where the boundary goes, and improve the guess.",
  assumes: { lessons: ["brenier"], mathematics: "the dot product" },
  idea: "The picture's edge must go to the circle, but which point goes where? Lai and Lee guess: a ray from a {{target|centre}} pairs each point of the edge with one of the circle. They solve the equation for that guess, and pair again from the result. Each such pass is a round.",
  task: "The {{grid|grid}} does not fit the dashed circle yet. Step through the rounds, and then try another {{target|centre}}.",
  links: {
    "Round 2": "rounds=2",
    "All rounds": "rounds=",
    "Centre (−0.4, 0)": "centre=-0.4,0&rounds=1",
    "Centre (0, 0.4)": "centre=0,0.4&rounds=1",
  },
  reading: "After round [[round]] the cost is [[cost]]. Misplaced mass: [[misplaced]].",
  question: "Why do all centres end in the same map?",
  answer: "By Brenier's theorem, only one bowl has slopes that fill the disc evenly. The centre is just a first guess.",
  formula: tex`Let $b$ be the guessed partner of a point of the edge, and $n$ the direction straight out of the picture there. Only the outward part of the guess is kept, so the point may slide sideways: $$n \cdot \nabla u = n \cdot b.$$`,
  measure: onStage(),
};
