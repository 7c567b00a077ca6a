uniform sampler2D layer;
// For the mass: what is white, and the blur's deviation as a share of the frame.
uniform float white, blur;
uniform bool isDarkHeavy;

in vec2 spot;
out vec4 colour;

void main() {
#if defined(MASS)
  float mass = 0.0;
  // These nine places have the blur's variance.
  for (int index = 0; index < 9; index++)
    mass += textureLod(layer, spot + 1.22 * blur * vec2(index % 3 - 1, index / 3 - 1), 0.0).r;
  float tone = min(mass / (9.0 * white), 1.0);
  colour = vec4(vec3(isDarkHeavy ? 1.0 - tone : tone), 1);
#elif defined(TOP_DOWN)
  colour = textureLod(layer, vec2(spot.x, 1.0 - spot.y), 0.0);
#else
  colour = textureLod(layer, spot, 0.0);
#endif
}
