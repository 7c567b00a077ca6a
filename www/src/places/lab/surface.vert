in vec3 place, normal;
in float value;
in vec4 shares;
uniform vec3 middle;

out vec3 seenNormal;
out vec4 ownShares;
out float ownValue, height;

void main() {
  seenNormal = rotation * normal / max(length(normal), 1e-30);
  ownShares = shares;
  ownValue = value;
  height = place.z - depth;
  gl_Position = onScreen(place - middle);
}
