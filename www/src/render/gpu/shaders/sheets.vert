// The planes of the source that face the viewer, bent by the motion. See src/render/software/haze.rs.
uniform sampler2D nodePlaces;
uniform sampler3D smoothMoves;
// The corners along a sheet's side. The sides of a cell, and the first corner.
uniform int corners;
uniform vec3 cell, first;

out vec3 source, node, image;
out mat3 normals;
// How far it is short of the cut, and how much nearer that the next sheet is.
out vec2 toCut;

vec3 nodeOf(vec3 point) {
  vec3 share = 0.5 + 0.5 * point / halfSides;
  float count = float(textureSize(nodePlaces, 0).x);
  vec3 at = (0.5 + share * (count - 1.0)) / count;
  return share + vec3(textureLod(nodePlaces, vec2(at.x, 0), 0.0).x, textureLod(nodePlaces, vec2(at.y, 0), 0.0).y, textureLod(nodePlaces, vec2(at.z, 0), 0.0).z);
}

vec3 placeOf(vec3 point) {
  point = clamp(point, -halfSides, halfSides);
  return point + time * textureLod(smoothMoves, nodeOf(point), 0.0).xyz;
}

void main() {
  ivec3 at = ivec3(gl_VertexID % corners, gl_VertexID / corners % corners, gl_VertexID / (corners * corners));
  source = clamp((first + cell * vec3(at)) * rotation, -halfSides, halfSides);
  node = nodeOf(source);
  image = source + textureLod(smoothMoves, node, 0.0).xyz;
  vec3 place = mix(source, image, time);
  // The motion's derivative, across the corners of a tetrahedron.
  float reach = 1.5 * cell.z;
  mat3 slopes = mat3(time > 0.0 ? 0.0 : 1.0);
  for (int corner = 0; corner < 4 && time > 0.0; corner++) {
    vec3 way = corner == 3 ? vec3(1) : 2.0 * vec3(equal(ivec3(0, 1, 2), ivec3(corner))) - 1.0;
    slopes += outerProduct(placeOf(source + reach * way), way) / (4.0 * reach);
  }
  normals = rotation * mat3(cross(slopes[1], slopes[2]), cross(slopes[2], slopes[0]), cross(slopes[0], slopes[1]));
  normals /= max(length(vec3(length(normals[0]), length(normals[1]), length(normals[2]))), 1e-9);
  toCut = vec2(depth - place.z, cell.z * max(0.3, abs((slopes * (vec3(0, 0, 1) * rotation)).z)));
  gl_Position = onScreen(place);
}
