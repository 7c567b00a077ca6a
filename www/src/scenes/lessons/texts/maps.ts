import { type Lesson, tex } from "./lesson";

export const MAPS = {
  cheapest: {
    title: "Why this map is cheapest",
    summary: "Many maps fill the disc evenly, and one costs least.",
    assumes: { lessons: ["line"], mathematics: "double integrals" },
    idea: "In the plane there is no order of left and right to keep. Many maps spread the picture evenly over the disc, so that the squares of the {{grid|grid}} keep equal areas. They differ in how far the grains travel.",
    task: "Pick each map and press Play. Then try to beat the best by turning it.",
    links: { Concentric: "", "Knothe–Rosenblatt": "rival=knothe", Optimal: "rival=none" },
    slider: ["Degrees of the turn", "angle", [-45, 45, 1]],
    reading:
      "Concentric bends nested rectangles into circles, for [[concentric]]. Knothe–Rosenblatt keeps the order along x and then in each column, for [[knothe]]. {{map}} costs [[cost]], and turned by [[angle]] it costs [[turned]].",
    question: "A turn keeps all areas. Why does even a small one cost more?",
    answer:
      "The optimal map has no swirl. A turn adds motion in circles, which brings no mass nearer to where it is needed.",
    formula: tex`The sum over points becomes an integral. For the density $f$, the map $T$ costs $$\tfrac12 \int |x - T(x)|^2 f(x)\,dx.$$`,
  },
  brenier: {
    title: "Brenier's theorem",
    summary: "The cheapest map is the slope of a bowl.",
    assumes: { lessons: ["prices", "cheapest"], mathematics: "partial derivatives" },
    idea: tex`The best prices made a bowl: a convex function $u$, which curves upwards in every direction. Here {{contours|contours}} show its height. Read its slopes along x and y as coordinates, and that is where a point's {{arrows|arrow}} ends. Brenier proved that just one map of this kind fills the disc evenly, and that it is the cheapest.`,
    task: "Point at the source, and read where each place goes. Then see what becomes of {{ellipses|small circles}}.",
    links: { "Show the ellipses": "overlays=ellipses&show=picture" },
    namesPanes: true,
    reading: "Areas are multiplied by [[middleFactor]] in the middle, and by [[cornerFactor]] near a corner.",
    question: "The ellipses have different shapes. What do they have in common?",
    answer:
      "Their area, because the sand is even before and after. Each circle is stretched along two directions at right angles, by as much as the bowl curves that way, and is never turned.",
    formula: tex`The map is the gradient $T = \nabla u = (u_x, u_y)$. It multiplies small areas by $\det D^2 u = u_{xx} u_{yy} - u_{xy}^2$. For the density $f$ to become $g$, it must solve the Monge–Ampère equation $$\det D^2 u = \frac{f}{g(\nabla u)}.$$`,
  },
  mass: {
    title: "The picture as mass",
    summary: "Where there is more sand, the picture swells.",
    assumes: { lessons: ["cheapest"] },
    idea: "Now the picture is the sand: the brighter a place, the more lies there. To spread it evenly over the disc, bright parts must swell and dark parts shrink.",
    task: "{{paint|Paint}} on the source to add sand, and watch the paint swell.",
    links: { "Show the density": "show=flow", "One picture into another": "onto=picture&sample=chelsea&target=coffee" },
    namesPanes: true,
    reading:
      "White and black differ by a factor of [[contrast]] in sand, which is the contrast. Areas are multiplied by anything from [[leastFactor]] to [[mostFactor]], and the cost is [[cost]].",
    question: "What does a picture do when it is its own target?",
    answer: "Nothing. Every grain is already where sand is needed, and staying costs 0.",
    formula: tex`With the brightness $v$, from 0 for black to 1 for white, and the contrast $c$, the density $f$ is in proportion to $$1 + (c - 1)\,v.$$`,
  },
  shapes: {
    title: "When the map tears",
    summary: "A target that is not convex can tear the source.",
    assumes: { lessons: ["brenier"] },
    idea: "A shape is convex if it holds the straight line between any two of its points. Onto a convex target, neighbours stay neighbours. Onto any other, the cheapest map may tear the source.",
    task: "Thin the target's bridge, and watch the result, which is stopped partway. Then draw two shapes of your own on the source and the target.",
    links: { "Onto a ring": "target=ring", "From the bridge to the disc": "sample=dumbbell&target=disc&bridge=0.15" },
    slider: ["The width of the bridge", "bridge", [0, 1, 0.05]],
    namesPanes: true,
    reading: "Neighbours that start [[spacing]] apart end at most [[jump]] apart.",
    question: "The thin bridge still holds the target together. Why does the source tear all the same?",
    answer:
      "The bridge has room for only a thin strip of the middle. The grains above and below that strip must choose the left end or the right one. Going round without a tear is possible, but dearer.",
    formula: tex`The map is still $T = \nabla u$, but the bowl $u$ has a crease, like $|x|$ at 0. For densities with positive lower and upper bounds, Caffarelli proved: $$\text{convex target} \;\Rightarrow\; T \text{ is continuous}.$$`,
  },
  ball: {
    title: "From cube to ball",
    summary: "The same equation, with volume in place of area.",
    assumes: { lessons: ["brenier"] },
    idea: "Stack copies of the picture to fill a box, and carry that onto a ball. Nothing new is needed. A tiny ball is now stretched along three directions, and the product of the three stretches is its change of volume.",
    task: "Drag the ball to turn it, and press Play. Then cut it further open.",
    links: {
      "Surfaces of constant u": "show=potential&cut=0.5",
      "Rings as mass": "sample=rings&mode=mass&cut=0&see-through=0.5",
    },
    slider: ["Depth of the cut", "cut", [0, 0.95, 0.01]],
    reading:
      "To fit this box into the target, volumes are multiplied by [[volumeFactor]] on average. The map costs [[cost]], and took [[seconds]] to find.",
    question: "Where is the map stretched most unevenly?",
    answer:
      "At the edges and corners. A right angle must open out flat while volume is kept, so one stretch tends to zero and the others grow.",
    formula: tex`The stretches $\lambda_1, \lambda_2, \lambda_3$ are the eigenvalues of $D^2 u$, the table of the bowl's second derivatives, and $$\det D^2 u = \lambda_1 \lambda_2 \lambda_3 = \frac{f}{g(\nabla u)}.$$`,
  },
} satisfies Record<string, Lesson>;
