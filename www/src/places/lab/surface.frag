uniform sampler2D colours;
// The values at the ends of the scale, and the number of level sets between them.
uniform vec2 range;
uniform float levels, lineWidth;
uniform vec3 wall, ink;

in vec3 seenNormal;
in vec4 ownShares;
in float ownValue, height;
out vec4 colour;

// How much of a pixel is covered by a line, given the distance from it in pixels.
float line(float distance, float width) {
  return clamp(0.5 * width + 0.5 - distance, 0.0, min(width, 1.0));
}

void main() {
  vec4 distances = ownShares / max(fwidth(ownShares), 1e-7);
  float mesh = line(min(min(distances.x, distances.y), min(distances.z, distances.w)), lineWidth);
  float share = (ownValue - range.x) / (range.y - range.x), steps = share * levels;
  float contour = line(abs(fract(steps) - 0.5) / max(fwidth(steps), 1e-7), 1.5 * lineWidth);
  float rim = line(-height / max(fwidth(height), 1e-9), 3.0 * lineWidth);
  bool isFar = seenNormal.z < 0.0;
  vec3 normal = normalize(seenNormal + vec3(0, 0, isFar ? -1e-6 : 1e-6)) * (isFar ? -1.0 : 1.0);
#if defined(WALL)
  if (!isFar) discard;
  colour = vec4(mix(wall * (0.6 + 0.4 * lightOf(normal)), ink, 0.2 * mesh), 1);
#elif defined(CAGE)
  if (isFar || mesh == 0.0 || height < 0.0) discard;
  colour = vec4(ink, 1) * 0.45 * mesh;
#else
  if (height > 0.0) discard;
  vec3 own = onScale(colours, share).rgb;
#ifdef LEVEL_SET
  own = mix(own * (1.25 * lightOf(normal) - 0.15), vec3(1), max(gleamOf(normal), 0.75 * rim));
#else
  own = mix(mix(own * (0.2 + 0.8 * lightOf(normal)), vec3(1), 0.75 * contour), vec3(0.05), 0.45 * mesh);
#endif
  colour = vec4(own, 1);
#endif
}
