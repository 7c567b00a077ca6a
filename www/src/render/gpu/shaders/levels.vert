in vec3 before, after;
in float level;

out vec3 place;
out float share;

void main() {
  place = mix(before, after, time);
  share = level;
  gl_Position = onScreen(place);
}
