// A grid over one side of the mesh, over a flat mesh, or over the face that the cut lays open.
uniform sampler2D axes;
uniform sampler3D moves;
uniform ivec3 origin, across, up;
uniform ivec2 cells;
// Glass begins at this z.
uniform float from;
// The directions of a picture's right and top on this side.
uniform vec3 upright[2];

out vec3 spot, node, image;
// What is past the cut or short of the glass has a positive height.
out vec2 heights;
out float light, gleam;

ivec3 last;

vec3 sourceOf(ivec3 at) {
  return vec3(texelFetch(axes, ivec2(at.x, 0), 0).x, texelFetch(axes, ivec2(at.y, 0), 0).y, texelFetch(axes, ivec2(at.z, 0), 0).z);
}

vec3 placeOf(ivec3 at) {
  return sourceOf(at) + time * texelFetch(moves, at, 0).xyz;
}

vec3 stepAlong(ivec3 at, ivec3 axis) {
  ivec3 low = max(at - axis, 0), high = min(at + axis, last);
  vec3 along = vec3(axis);
  vec4 unmoved = texelFetch(axes, ivec2(dot(vec3(high), along), 0), 0) - texelFetch(axes, ivec2(dot(vec3(low), along), 0), 0);
  return along * unmoved.xyz + time * (texelFetch(moves, high, 0) - texelFetch(moves, low, 0)).xyz;
}

void main() {
  last = textureSize(moves, 0) - 1;
  ivec2 corner = ivec2(gl_VertexID % (cells.x + 1), gl_VertexID / (cells.x + 1));
  ivec3 at = origin + across * (corner.x * last + cells.x / 2) / cells.x + up * (corner.y * last + cells.y / 2) / cells.y;
  vec3 source = sourceOf(at), move = texelFetch(moves, at, 0).xyz, place = source + time * move, index = vec3(at);
  heights = vec2(place.z - depth, from - place.z);
  light = 1.0;
  gleam = 0.0;
#if defined(CUT_FACE)
  // The motion is monotone, so z grows along each column of nodes, and bisection finds the cut.
  ivec3 top = ivec3(at.xy, last.z);
  heights = vec2(place.z - depth, depth - placeOf(top).z);
  while (top.z - at.z > 1) {
    ivec3 middle = (at + top) / 2;
    if (placeOf(middle).z > depth) top = middle;
    else at = middle;
  }
  vec3 low = placeOf(at), high = placeOf(top);
  float share = clamp((depth - low.z) / max(high.z - low.z, 1e-9), 0.0, 1.0);
  source = mix(sourceOf(at), sourceOf(top), share);
  index = mix(vec3(at), vec3(top), share);
  place = vec3(mix(low, high, share).xy, depth);
  light = lightOf(rotation[2]);
#elif defined(SOLID)
  vec3 outward = cross(stepAlong(at, across), stepAlong(at, up));
  vec3 normal = rotation * outward / max(length(outward), 1e-20);
#if defined(GLASS)
  light = 0.3 * pow(1.0 - clamp(normal.z, 0.0, 0.999), 3.0) + gleamOf(normal);
#elif defined(FAR_WALL)
  light = lightOf(-normal);
#elif defined(FACES)
  float facing = dot(normal, LAMP);
  light = 0.5 + 0.68 * max(facing, 0.3 * facing);
  gleam = 0.24 * pow(max(dot(normal, normalize(LAMP + vec3(0, 0, 1))), 1e-3), 70.0);
#else
  light = lightOf(normal);
#endif
#endif
  spot = spotOf(source, halfSides);
#ifdef FACES
  spot.xy = 0.5 + vec2(0.5, -0.5) * vec2(dot(upright[0], source / halfSides), dot(upright[1], source / halfSides));
#endif
  node = (index + 0.5) / vec3(last + 1);
  image = source + move;
  gl_Position = onScreen(place);
}
