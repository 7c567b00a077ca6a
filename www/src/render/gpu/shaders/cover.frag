uniform sampler2D layer;
// For the mass: what is white, and the blur's deviation as a share of the frame.
uniform float white, blur;
uniform bool isDarkHeavy;
// The mass evened out, and the share of that to show.
uniform sampler2D scars;
// For the shadow: the body's, in the frame's half-sides.
uniform float radius;

in vec2 spot;
out vec4 colour;

void main() {
#if defined(MASS)
  float mass = 0.0;
  // These nine places have the blur's variance.
  for (int index = 0; index < 9; index++)
    mass += textureLod(layer, spot + 1.22 * blur * vec2(index % 3 - 1, index / 3 - 1), 0.0).r;
  mass /= 9.0;
#ifdef SCARS
  vec2 around = textureLod(scars, spot, 0.0).rg;
  mass = mix(mass, around.r, around.g);
#endif
  float tone = min(mass / white, 1.0);
  colour = vec4(vec3(isDarkHeavy ? 1.0 - tone : tone), 1);
#elif defined(SHADOW)
  vec2 fromFoot = (2.0 * spot - 1.0) / radius + vec2(0, 1);
  vec2 wide = fromFoot / vec2(0.62, 0.075), near = fromFoot / vec2(0.26, 0.034);
  colour = vec4(0, 0, 0, 0.24 * (exp(-dot(wide, wide)) + exp(-dot(near, near))));
#elif defined(TOP_DOWN)
  colour = textureLod(layer, vec2(spot.x, 1.0 - spot.y), 0.0);
#else
  colour = textureLod(layer, spot, 0.0);
#endif
}
