uniform sampler2D sourceMask, fill;
uniform sampler3D densities;
// How far it fades to clay. The pixels of the frame.
uniform float pallor, pixels;

in vec3 spot, node, image;
in vec2 heights;
in float light;
out vec4 colour;

void main() {
#if defined(MASS)
  float area = abs(determinant(mat2(dFdx(spot.xy), dFdy(spot.xy))));
  colour = vec4(area * textureLod(densities, vec3(spot.x, 1.0 - spot.y, 0.5), 0.0).r * pixels);
#elif defined(GLASS)
  colour = vec4(clamp(light, 0.0, 1.0));
#elif defined(CUTOUT)
  colour = pictureAt(spot);
  float cover = texture(sourceMask, spot.xy).a;
#ifndef SCALE
  // On the rim, the picture's colour is partly the ground's, or its alpha is cut by the cover.
  colour = mix(textureLod(fill, spot.xy, 0.0), colour / max(max(cover, colour.a), 1e-3), cover * cover * cover * cover);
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
  colour = vec4(mix(colour.rgb + CLAY * (1.0 - colour.a), CLAY, pallor) * light, 1);
#endif
#endif
#ifdef CLIPPED
  // It fades over one pixel past the edge, so that no seam opens between a side and the cut's face.
  vec2 covers = clamp(1.0 - heights / max(fwidth(heights), 1e-9), 0.0, 1.0);
  colour *= covers.x * covers.y;
#endif
}
