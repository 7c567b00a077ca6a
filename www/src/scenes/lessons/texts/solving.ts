import { type Lesson, tex } from "./lesson";

export const SOLVING = {
  centre: {
    title: "Centre matching",
    summary: "Guess where the boundary goes, and improve the guess.",
    assumes: { lessons: ["brenier"], mathematics: "the dot product" },
    idea: "The picture's edge must go to the circle, but which point goes where? Lai and Lee guess: a ray from a {{target|centre}} pairs each point of the edge with one of the circle. They solve the equation for that guess, and pair again from the result. Each such pass is a round.",
    task: "The {{grid|grid}} does not fit the dashed circle yet. Step through the rounds, and then try another {{target|centre}}.",
    links: {
      "Round 2": "rounds=2",
      "All rounds": "rounds=",
      "Centre (−0.4, 0)": "centre=-0.4,0",
      "Centre (0, 0.4)": "centre=0,0.4",
    },
    reading: "After round [[round]] the cost is [[cost]]. Misplaced mass: [[misplaced]].",
    question: "Why do all centres end in the same map?",
    answer:
      "By Brenier's theorem, only one bowl has slopes that fill the disc evenly. The centre is just a first guess.",
    formula: tex`Let $b$ be the guessed partner of a point of the edge, and $n$ the direction straight out of the picture there. Only the outward part of the guess is kept, so the point may slide sideways: $$n \cdot \nabla u = n \cdot b.$$`,
  },
  equation: {
    title: "How the equation is solved",
    summary: "Three ways to improve a guess, step by step.",
    assumes: { lessons: ["brenier"], mathematics: "Newton's method for one unknown" },
    idea: "No formula solves the Monge–Ampère equation, so a computer improves a guess in steps. Here three methods seek a bowl that we know, and each picture shows how far one is off. {{series-0|Algorithm 1}} and {{series-1|Algorithm 2}} are Lai and Lee's.",
    task: "Press “Next step” until the curve of {{series-2|Newton's method}} goes flat.",
    reading:
      "The residual is by how much the equation fails. After step [[step]] it is {{series-0|[[iterative]]}}, {{series-1|[[averaged]]}} and {{series-2|[[newton]]}}, where 1e-3 means 0.001.",
    question: "Newton's method needs far fewer steps. Why use the others at all?",
    answer:
      "Each step solves a large system of linear equations. Theirs has the same left side every time, so most of the work is done once. Newton's changes with the guess. All end at the small error that comes from building the bowl out of polynomial pieces.",
    formula: tex`The equation here is $\det D^2 u = f$. Newton's method replaces the determinant by its tangent. Algorithm 2 goes half as far as Algorithm 1, which with $\Delta u = u_{xx} + u_{yy}$ improves the guess $u_k$ by solving $$\Delta u_{k+1} = \sqrt{(\Delta u_k)^2 + 4\,(f - \det D^2 u_k)}.$$`,
  },
} satisfies Record<string, Lesson>;
