import { type Lesson, tex } from "./lesson";

export const POINTS = {
  points: {
    title: "Pairing points",
    summary: "Greed fails, and the cost decides what is best.",
    assumes: { lessons: [] },
    idea: "Four {{source|bakeries}} each have a basket of bread, and four {{target|cafés}} each need one. A longer trip costs more. Which bakery should serve which café?",
    task: "Press a {{source|bakery}} and then a {{target|café}}, until all are paired. Then show the {{best|best pairing}}, switch the cost, and drag the points.",
    reading:
      "You have made [[paired]] of 4 pairs, for [[yours]]. Greedily taking the shortest trip that is left costs [[greedy]]. The {{best|best}} costs [[best]], and its paths have [[crossings]]. [[verdict]]",
    question: "Why do the best paths never cross when the cost is the distance?",
    answer:
      "Let two crossing paths swap their cafés. Each can now cut the corner at the crossing, so the total is shorter. With the square, one long trip is so dear that two middling ones can be cheaper, even if they cross.",
    formula: tex`Bakery $i$ is at $x_i$, and serves the café at $y_{\sigma(i)}$. From the next lesson on, a trip costs half its squared length, and the best pairing $\sigma$ gives $$\min_\sigma \sum_i \tfrac12 |x_i - y_{\sigma(i)}|^2.$$`,
  },
  plans: {
    title: "Plans: when mass must split",
    summary: "A plan exists where no map does.",
    assumes: { lessons: ["points"] },
    idea: "Now the {{source|bakeries}} and the {{target|cafés}} may differ in size, which is their share of all the bread. A map sends all of a bakery's bread to one café. A plan may split it, and says how much goes along each route.",
    task: "Make {{source|bakery A}} larger. Watch its row in the table, and the lines that leave it.",
    reading:
      "Of the [[ways]] maps, [[maps]] would give every {{target|café}} its share. The cheapest plan uses [[routes]] routes, splits [[split]], and costs [[cost]] a loaf.",
    question: "Is there always a plan?",
    answer:
      "Yes. Let every bakery divide its bread among all the cafés, in proportion to their sizes. That plan is dear, but it shows that one exists. The cheapest needs at most 5 of the 9 routes.",
    formula: tex`The share $\pi_{ij} \ge 0$ goes from bakery $i$ to café $j$, at the cost $c_{ij}$ a loaf. Each row of $\pi$ must sum to its bakery's share $a_i$, and each column to its café's $b_j$. Kantorovich's problem is $$\min_\pi \sum_{i,j} \pi_{ij}\, c_{ij}.$$`,
  },
  prices: {
    title: "Prices",
    summary: "The most that a carrier can earn is the least cost.",
    assumes: { lessons: ["plans"] },
    idea: "You offer to carry the bread. For each loaf you charge one price at the {{source|bakery}} and another at the {{target|café}}. If the two add up to {{fault|more than that trip costs}}, the bakery carries it instead, and the deal is off.",
    task: "Raise the prices to earn the most. A {{best|green route}} is at its limit. When no price can rise, lower one so that others can.",
    links: { "Then try it with many points": "points=30" },
    reading:
      "Your prices would earn [[earned]]. The {{best|cheapest plan}} costs [[cost]]. [[verdict]] The bowl shows the same rule. A {{target|café's}} price lifts its flat face, a {{source|bakery's}} lowers its dot, and no dot may sink in.",
    withPoints: {
      task: "The solver now sets the best prices. Each {{target|café}} is one flat face of the bowl, lifted by its price. Add points, and watch the bowl turn smooth.",
      links: { "Back to three bakeries": "" },
      reading:
        "With [[points]] bakeries the prices earn [[earned]] a loaf, and the plan costs [[cost]]. The bowl is within [[gap]] of a smooth one, Brenier's potential. Its slopes along x and y at a {{source|bakery}} are the coordinates of that bakery's {{target|café}}.",
    },
    question: "Why can you never earn more than the cheapest plan costs?",
    answer:
      "Follow each loaf along that plan. It pays you at most what its trip costs, so all loaves together pay at most the plan's cost. The surprise is that you can always earn exactly that much.",
    formula: tex`You charge $\varphi_i$ at bakery $i$ and $\psi_j$ at café $j$, with $\varphi_i + \psi_j \le c_{ij}$. Then $$\max \sum_i a_i \varphi_i + \sum_j b_j \psi_j = \min \sum_{i,j} \pi_{ij}\, c_{ij}.$$ A bakery's dot is at the height $\tfrac12 |x_i|^2 - \varphi_i$, and must not sink into the bowl $$u(x) = \max_j \; x \cdot y_j - \tfrac12 |y_j|^2 + \psi_j.$$`,
  },
  sinkhorn: {
    title: "Sinkhorn's scaling",
    summary: "Blur buys speed, and the plan sharpens into the map.",
    assumes: { lessons: ["plans"], mathematics: "the exponential function" },
    idea: "Many shops now stand along one street. Here is a quick way to a good plan. Start with a table that favours short trips. The blur says how far a trip may be and still count as short. Multiply each row so that it sums to its {{source|bakery's}} share. Then do so for the columns and the {{target|cafés}}, which spoils the rows a little. Repeat.",
    task: "The bars are the sums, and their outlines what they should be. Scale a few times, and run to the end. Then slide the blur down.",
    reading:
      "After [[scalings]] the bars are off by [[error]]. At this blur it takes [[needed]] scalings to get within 0.1%. That plan costs [[cost]]. The exact one follows the {{best|green curve}}, and costs [[best]].",
    question: "Why not always take a tiny blur?",
    answer:
      "A scaling passes news of a shortage only about as far as the blur reaches. Half the blur therefore takes about four times the scalings. In return the band narrows to a curve: one destination for each point, a map.",
    formula: tex`With $\varepsilon$ the square of the blur, a factor $r_i$ for each row and $s_j$ for each column, the plan is $$\pi_{ij} = r_i\, s_j\, e^{-c_{ij}/\varepsilon}.$$`,
  },
} satisfies Record<string, Lesson>;
