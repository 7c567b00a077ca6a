uniform sampler3D slopes, tints, densities;
// How much light a surface takes, a sheet's thickness in voxels, and what a texel of `slopes` is worth.
uniform float perSurface, thickness, slopeScale, pixelsPerUnit, leastPresence;
uniform vec3 cell;

in vec3 source, node, image;
in mat3 normals;
in vec2 toCut;
out vec4 colour;

vec3 towardsViewer(vec3 normal) {
  return normal.z < 0.0 ? -normal : normal;
}

void main() {
  vec3 shares = 0.5 + 0.5 * source / halfSides;
  colour = vec4(0);
#ifdef MASS
  float area = abs((rotation * cross(dFdx(source), dFdy(source))).z) * pixelsPerUnit * pixelsPerUnit;
  if (toCut.x >= 0.0 && all(lessThan(abs(source), 0.9999 * halfSides)))
    colour = vec4(area * thickness * textureLod(densities, shares, 0.0).r);
#else
  vec4 own = textureLod(slopes, shares, 0.0);
  if (toCut.x < 0.0 || own == vec4(0)) return;
  float sheets = toCut.x / toCut.y, face = max(0.0, 1.0 - abs(sheets - 1.0));
  // An opaque face shows one sheet in each place. It would be striped, unless each took its colour from the cut itself.
  float advance = leastPresence > 0.0 && sheets < 2.0 ? sheets * sign(rotation[2].z) : 0.0;
  vec3 shown = source + vec3(0, 0, advance * cell.z) * rotation;
  vec4 tint = textureLod(tints, 0.5 + 0.5 * shown / halfSides, 0.0);
  vec3 slope = own.xyz * slopeScale, spot = spotOf(shown, halfSides);
  vec3 normal = normalize(towardsViewer(normals * slope) * clamp(sheets - 2.0, 0.0, 1.0) + 0.005 * towardsViewer(rotation[2]));
  float taken = thickness * (length(slope) * (1.6 - normal.z) + 0.015 * perSurface * own.w) + 2.0 * face * own.w;
  taken *= perSurface * (1.0 + 6.0 * tint.a) * arrival(image) * smoothstep(leastPresence - 0.05, leastPresence + 0.1, own.w);
#ifdef SCALE
  tint = pictureAt(spot);
#endif
  vec3 lit = mix(recoloured(tint, spot, node).rgb * lightOf(normal), vec3(1), gleamOf(normal));
  colour = vec4(lit, 1) * (1.0 - exp(-taken));
#endif
}
