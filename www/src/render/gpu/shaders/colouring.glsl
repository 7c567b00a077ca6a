// The colour of a point of the source, with alpha multiplied in, as in src/render/software/shading.rs.
#ifdef VOLUME
uniform sampler3D slices;
#else
uniform sampler2D slices;
#endif
uniform sampler2D colours, paint;
#ifdef SOLID
uniform sampler3D fields, targetMask;
#define LOOK_UP(table, at) textureLod(table, at, 0.0)
#else
uniform sampler2D fields, targetMask;
#define LOOK_UP(table, at) textureLod(table, (at).xy, 0.0)
#endif
// The offset, per grey and per field. The floor, slope and growth so far.
uniform vec3 scale, relighting, targetSides;
uniform bool isDarkHeavy;

vec4 pictureAt(vec3 spot) {
#ifdef VOLUME
  vec4 own = textureLod(slices, spot, 0.0);
  return vec4(own.rgb * own.a, own.a);
#else
  return texture(slices, spot.xy);
#endif
}

// det((1 − t)·I + t·J), from the invariants of J.
float swelling(vec3 invariants) {
  float rest = 1.0 - time;
  return max(rest * rest * (rest + time * invariants.x) + time * time * (rest * invariants.y + time * invariants.z), 1e-6);
}

float flipped(float tone) {
  return isDarkHeavy ? 1.0 - tone : tone;
}

vec4 relit(vec4 colour, vec4 field) {
  vec2 tones = (field.w * vec2(1, relighting.z / swelling(field.xyz)) - relighting.x) / relighting.y;
  vec3 plain = colour.rgb / max(colour.a, 1e-5);
  float luma = dot(plain, vec3(0.2126, 0.7152, 0.0722));
  float wanted = clamp(flipped(min(tones.y, 2.0) + (1.0 - time) * (flipped(luma) - tones.x)), 0.0, 1.0);
  float room = min(wanted / max(luma, 1e-3), (1.0 - wanted) / max(1.0 - luma, 1e-3));
  return vec4(wanted + (plain - luma) * min(room, 1.0), 1) * colour.a;
}

// `node` is the point's place among the mesh's nodes.
vec4 recoloured(vec4 colour, vec3 spot, vec3 node) {
#if defined(SWELLING)
  float field = log2(swelling(LOOK_UP(fields, node).xyz));
#elif defined(POTENTIAL)
  float field = LOOK_UP(fields, node).w;
#else
  float field = 0.0;
#endif
#ifdef SCALE
  colour = onScale(colours, dot(scale, vec3(1, colour.r, field)));
#endif
#ifdef RELIT
  colour = relit(colour, LOOK_UP(fields, node));
#endif
#ifdef PAINT
  colour = mix(colour, vec4(255, 120, 30, 255) / 255.0, 0.55 * textureLod(paint, spot.xy, 0.0).r);
#endif
  return colour;
}

float faded(float cover, float since) {
  return 1.0 - (1.0 - cover) * min(1.0, 100.0 * since);
}

// A point that spans a tear has its image where the target is empty.
float arrival(vec3 image) {
#ifdef TARGET_MASK
  float cover = LOOK_UP(targetMask, spotOf(image, targetSides)).a;
  return faded(min(1.0, cover * (1.0 + 25.0 * (1.0 - time))), time);
#else
  return 1.0;
#endif
}
