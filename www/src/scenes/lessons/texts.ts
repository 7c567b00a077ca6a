/**
 * In the texts, $…$ is TeX, $$…$$ is a displayed formula, and [[name]] is a number that is computed live.
 * {{map}} begins a sentence with the name of the solver's map, which is not always the optimal one.
 */
export interface Lesson {
  title: string;
  paragraphs: string[];
  task: string;
  /** Settings to try, by the text of their link. */
  links?: Record<string, string>;
  question: string;
  answer: string;
}

const tex = String.raw;

export const LESSONS: Lesson[] = [
  {
    title: "Moving mass",
    paragraphs: [
      tex`A heap of sand with density $f$ is to be reshaped into $g$. Moving a grain from $x$ to $T(x)$ costs $\tfrac12 |x - T(x)|^2$.`,
      tex`On a line the cheapest plan never lets two grains cross. So the sand to the left of $x$ must end up to the left of $T(x)$. With the cumulative distributions $F$ and $G$, $$G(T(x)) = F(x).$$`,
      "Here the middle grain goes from [[from]] to [[to]], and the whole move costs [[lineCost]].",
    ],
    task: "Slide the target's second peak, and watch the lines. Each carries the same amount of sand.",
    question: "Why can it never pay for two grains to cross?",
    answer: tex`Take $x_1 < x_2$ and $y_1 < y_2$. Crossing costs $(x_2 - x_1)(y_2 - y_1)$ more than keeping the order, and that is positive.`,
  },
  {
    title: "Why this map is cheapest",
    paragraphs: [
      tex`In the plane there is no left and right to keep, and many maps fill the disc evenly. They differ in cost: $$\tfrac12 \int |x - T(x)|^2 f(x)\,dx.$$`,
      "The concentric map turns nested squares into circles, and costs [[concentric]]. Knothe–Rosenblatt solves the problem of lesson 1 along x and then in each column, for [[knothe]]. {{map}} costs [[cost]].",
    ],
    task: "Pick each map in the race and press Play. Then pick the turned map, and look for an angle that beats 0°.",
    question: "A turn keeps all areas. Why does even a small one cost more?",
    answer:
      "The optimal map has no swirl. A turn adds motion in circles, which brings no mass nearer to where it is needed. {{map}}, turned by [[angle]], costs [[turned]].",
  },
  {
    title: "Brenier's theorem",
    paragraphs: [
      tex`The cheapest map is the gradient of a convex function: $T = \nabla u$. The colours show the bowl $u$. Each point goes to the slope that the bowl has there.`,
      tex`Small areas are multiplied by $\det D^2 u$, so keeping mass means $$\det D^2 u = \frac{f}{g(\nabla u)},$$ the Monge–Ampère equation. In the middle that factor is [[middleFactor]], and near a corner [[cornerFactor]].`,
    ],
    task: "Point at places in the source, and read their change of area. Then turn on the ellipses.",
    links: { "Show the ellipses": "overlays=ellipses&show=picture" },
    question: "The ellipses have different shapes. What do they have in common?",
    answer: tex`Their area, because $f$ and $g$ are constant. Their axes are the eigenvectors of $D^2 u$: each circle is stretched, and never turned.`,
  },
  {
    title: "Centre matching",
    paragraphs: [
      tex`We know that the boundary must go to the circle, but not which point goes where. Lai and Lee guess: they send a ray from a centre to a point $b(x)$ of the circle, and ask that $$n \cdot \nabla u = n \cdot b.$$`,
      "That is round 1, and it does not fill the disc. Each later round matches again from the current map. After round [[round]] the cost is [[cost]], and [[misplaced]] of the mass is misplaced.",
    ],
    task: "Replay the paper's three examples, and step through the rounds of each.",
    links: { "Centre (0, 0)": "centre=0,0", "(−0.4, 0)": "centre=-0.4,0", "(0, 0.4)": "centre=0,0.4" },
    question: "Why do all centres end in the same map?",
    answer:
      "By Brenier's theorem only one gradient of a convex function fills the disc evenly. The centre is just a first guess.",
  },
  {
    title: "The picture as mass",
    paragraphs: [
      tex`Now the picture is the sand. With its brightness $v$ and a contrast $c$, the density is $$f \propto 1 + (c - 1)\,v.$$`,
      "To become even, bright parts swell and dark parts shrink. At contrast [[contrast]], areas are multiplied by anything from [[leastFactor]] to [[mostFactor]], and the cost is [[cost]].",
    ],
    task: "Paint on the source, and watch the paint swell. Then carry one picture into another.",
    links: { "Show the density": "show=flow", "One picture into another": "onto=picture&sample=chelsea&target=coffee" },
    question: "What does a picture do when it is its own target?",
    answer: tex`Nothing. The identity costs 0, and it is the gradient of the convex function $\tfrac12 |x|^2$.`,
  },
  {
    title: "From cube to ball",
    paragraphs: [
      tex`Stack the picture through a box. The equation stays the same, but $D^2 u$ now has three eigenvalues, and $$\det D^2 u = \lambda_1 \lambda_2 \lambda_3$$ is the change of volume.`,
      "For a box of this shape it must be [[volumeFactor]] everywhere. The map costs [[cost]], and took [[seconds]] to find.",
    ],
    task: "Drag to turn the ball, move the cut, and press Play.",
    links: {
      "Surfaces of constant u": "show=potential&cut=0.5",
      "Rings as mass": "sample=rings&mode=mass&cut=0&see-through=0.5",
    },
    question: "Where is the map stretched most unevenly?",
    answer:
      "At the edges and corners. A right angle must open out flat while volume is kept, so one eigenvalue tends to zero and the others grow.",
  },
  {
    title: "How the equation is solved",
    paragraphs: [
      tex`The equation is not linear, so it takes steps. Algorithm 1 solves a Poisson equation in each, $$\Delta u_{k+1} = \sqrt{(\Delta u_k)^2 + 4\,(f - \det D^2 u_k)},$$ and Algorithm 2 goes only halfway there. Newton's method linearises the determinant itself.`,
      "The pictures show each method's error after step [[step]]. The residuals are [[iterative]], [[averaged]] and [[newton]].",
    ],
    task: "Press “Next step” until Newton's curve goes flat.",
    question: "Newton's method needs far fewer steps. Why use the others at all?",
    answer:
      "Their matrix never changes, so it is factorised once and each step is cheap. Newton's matrix follows the solution. All end at the error that the mesh allows.",
  },
];
