uniform sampler2D sourceMask, fill;
uniform sampler3D densities;
// How far it fades to clay. The pixels of the frame.
uniform float pallor, pixels;
// The colour of a solid's transparent parts.
uniform vec3 clay;

in vec3 spot, node, image;
in vec2 heights;
in float light, gleam;
out vec4 colour;

void main() {
#if defined(MASS)
  float area = abs(determinant(mat2(dFdx(spot.xy), dFdy(spot.xy))));
  vec2 meshCells = vec2(textureSize(densities, 0).xy), cell = node.xy * (meshCells + 1.0) - 0.5;
  float mass = area * textureLod(densities, vec3(cell / meshCells, 0.5), 0.0).r * pixels;
  // The cell's edges, as shares of the frame. Green holds the mass of those that are needles.
  vec2 edges = vec2(length(vec2(dFdx(spot.y), dFdy(spot.y))), length(vec2(dFdx(spot.x), dFdy(spot.x))));
  edges /= max(area, 1e-20) * meshCells * sqrt(pixels);
  colour = vec4(mass, mass * clamp((max(edges.x, edges.y) - 0.012) / 0.013, 0.0, 1.0), 0, 0);
#elif defined(GLASS)
  colour = vec4(clamp(light, 0.0, 1.0));
#elif defined(EMPTY)
  // These lie over much of the frame, squeezed, and a filter would find nothing in them.
#ifdef SCALE
  colour = textureLod(slices, spot.xy, 0.0);
#else
  colour = textureLod(fill, spot.xy, 0.0);
#endif
  float opacity = faded(0.0, 1.0 - time) * arrival(image);
  colour = recoloured(colour, spot, node) * opacity;
  gl_FragDepth = 0.99 - 0.3 * opacity;
#elif defined(CUTOUT)
  colour = pictureAt(spot);
  float cover = texture(sourceMask, spot.xy).a;
#ifndef SCALE
  // On the rim, the picture's colour is partly the ground's, or its alpha is cut by the cover.
  float trust = cover * cover * cover * cover * clamp(1.0 - 25.0 * (colour.a - cover), 0.0, 1.0);
  colour = mix(textureLod(fill, spot.xy, 0.0), colour / max(max(cover, colour.a), 1e-3), trust);
#endif
  float opacity = faded(cover, 1.0 - time) * arrival(image);
  colour = recoloured(colour, spot, node) * opacity;
#ifdef RANKED
  // Empty cells and those that span a tear lie over others, and must not hide them.
  gl_FragDepth = 0.99 - opacity * (0.3 + 0.6 * textureLod(sourceMask, spot.xy, 0.0).a);
#endif
#else
  colour = recoloured(pictureAt(spot), spot, node);
#ifdef SOLID
  colour = vec4(mix(mix(colour.rgb + clay * (1.0 - colour.a), CLAY, pallor) * light, vec3(1), gleam), 1);
#endif
#endif
#ifdef CLIPPED
  // It fades over one pixel past the edge, so that no seam opens between a side and the cut's face.
  vec2 covers = clamp(1.0 - heights / max(fwidth(heights), 1e-9), 0.0, 1.0);
  colour *= covers.x * covers.y;
#endif
}
