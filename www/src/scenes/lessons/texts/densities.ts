import { type Lesson, tex } from "./lesson";

export const DENSITIES = {
  line: {
    title: "Moving mass",
    summary: "On a line, the cheapest map keeps the order.",
    assumes: { lessons: ["points"], mathematics: "integrals" },
    idea: "Countless tiny points make a heap of sand, whose height is called its density. The {{source|heap f}} is to be reshaped into the {{target|heap g}}. On a line, the cheapest way never lets two grains pass each other.",
    task: "Slide the second peak of {{target|g}}, and watch the lines. Each carries the same amount of sand.",
    reading:
      "The curves {{source|F}} and {{target|G}} show how much sand lies to the left of each place. The middle grain keeps half on its left, and goes from [[from]] to [[to]]. The whole move costs [[lineCost]].",
    question: "Why can it never pay for two grains to pass each other?",
    answer: tex`Take grains at $x_1 < x_2$ and places $y_1 < y_2$. A trip costs half its squared length, so crossing costs $(x_2 - x_1)(y_2 - y_1)$ more than keeping the order. That is positive.`,
    formula: tex`The map $T$ sends the grain at $x$ to $T(x)$, with as much sand on its left as before: $$G(T(x)) = F(x).$$`,
  },
  cells: {
    title: "Cells and stipples",
    summary: "The same problem, between a picture and points.",
    assumes: { lessons: ["prices", "line"] },
    idea: "Let a picture be the sand, with more where it is brighter. Some points, the {{target|sites}}, are to share it equally. Every grain goes to the nearest site, but a site's weight is a discount that draws grains from further off. What a site gets is its cell.",
    task: "Each slider is a site's weight. Raise those whose {{target|cells}} hold too little, until each holds 25%.",
    links: { "Then stipple it, with thousands of cells": "points=6000" },
    reading: "The cells hold [[masses]]. Carrying them to their sites costs [[cost]]. [[verdict]]",
    withPoints: {
      task: "The solver sets the weights, and moves each site to the middle of its cell. Drop a photo of your own, and show the {{target|cells}}.",
      links: { "Back to four cells": "" },
      reading: "Each of the [[points]] dots stands for the same mass, to within [[error]]. That took [[seconds]].",
    },
    question: "Why are the borders straight?",
    answer: tex`On a border, two sites are equally good. Multiply out both squares in the formula below: $|x|^2$ cancels, and the equation of a straight line is left. The weights are the cafés' prices again, doubled.`,
    formula: tex`The Laguerre cell of the site $y_i$ with the weight $w_i$ is where no other site has a smaller $$|x - y_i|^2 - w_i.$$`,
  },
  distance: {
    title: "The Wasserstein distance",
    summary: "It still grows where the difference of pixels is flat.",
    assumes: { lessons: ["plans", "line"] },
    idea: "How unlike are two pictures? One answer compares them pixel by pixel. Another asks how far the mass of {{source|one}} must travel to become {{target|the other}}. That is the Wasserstein distance.",
    task: "Slide {{source|one shape}} past {{target|the other}}, until they no longer touch. Then slide on.",
    reading:
      "The {{fault|pixels differ}} in [[difference]] of the mass. The {{best|Wasserstein distance}} is [[distance]], in the units of the slider.",
    question: "A program is to learn to put one shape on the other. Which measure should it make small?",
    answer:
      "The Wasserstein distance. Once the shapes are apart, the difference of pixels has the slope 0, and gives no hint which way to go. The distance slopes towards the goal from everywhere.",
    formula: tex`It is the root of the mean squared trip, in the cheapest plan $\pi$: $$W = \sqrt{\textstyle\sum_{i,j} \pi_{ij}\, |x_i - y_j|^2}.$$`,
  },
  blend: {
    title: "Blending shapes",
    summary: "Moving mass is not fading it.",
    assumes: { lessons: ["distance"] },
    idea: "What lies halfway between two shapes? Fading leaves half of each where it is. Moving stops each grain halfway along its cheapest path, and gives one shape between them. That is their barycentre.",
    task: "Drag the {{target|dot}} along the bottom of the triangle, and compare Moved with Faded. Then drag it up, to mix in the third shape.",
    namesPanes: true,
    reading:
      "The moved shape is at the Wasserstein distance [[toLeft]] from the left one, [[toRight]] from the right one, and [[toTop]] from the top one.",
    question: "The dot is a quarter of the way from left to right. How do the first two distances compare?",
    answer:
      "As 1 to 3. Each grain has gone a quarter of its straight path. So the blends lie along a straight line between the two shapes, as the Wasserstein distance measures it.",
    formula: tex`The mean of points is the place with the least weighted sum of squared distances to them. Likewise for shapes $f_k$ with weights $\lambda_k$: $$\min_f \sum_k \lambda_k\, W(f, f_k)^2.$$`,
  },
  colour: {
    title: "Carrying colours",
    summary: "Transport in a 3D space that is not physical space.",
    assumes: { lessons: ["sinkhorn"] },
    idea: "A colour is three numbers: red, green and blue. So a photo's pixels are a cloud of points in a cube. Carry the {{source|picture's cloud}} onto {{target|another photo's}}. No pixel leaves its place in the picture, but each changes colour.",
    task: "Slide back to the start, and watch the {{source|dots}} leave the {{target|rings}}. Drag the cube to turn it. Then drop in a photo of your own.",
    reading:
      "Red, green and blue each run from 0 to 255. The clouds began about [[before]] apart. Now [[left]] of that is left.",
    question: "Shuffle the pixels of the other photo. What happens to the result?",
    answer:
      "Nothing. Its cloud says how much there is of each colour, and not where. That is why a sky can take the colour of a table.",
    formula: tex`$T$ is the mean destination in a slightly blurred plan between the clouds, so that like colours stay alike. At the time $t$, the colour $x$ has become $$(1 - t)\,x + t\,T(x).$$`,
  },
} satisfies Record<string, Lesson>;
