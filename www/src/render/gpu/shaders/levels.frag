uniform sampler2D colours;

in vec3 place;
in float share;
out vec4 colour;

void main() {
  vec3 normal = normalize(rotation * cross(dFdx(place), dFdy(place)));
  if (place.z > depth) discard;
  colour = vec4(onScale(colours, share).rgb * lightOf(normal), 1);
}
