// One triangle that covers the frame.
uniform float radius;

out vec2 spot;

void main() {
  spot = 2.0 * vec2(gl_VertexID % 2, gl_VertexID / 2);
#ifdef SHADOW
  // It has faded to nothing a little above the body's foot.
  spot.y = 0.5 - 0.41 * radius - spot.y;
#endif
  gl_Position = vec4(2.0 * spot - 1.0, 0, 1);
}
