// One triangle that covers the frame.
out vec2 spot;

void main() {
  spot = 2.0 * vec2(gl_VertexID % 2, gl_VertexID / 2);
  gl_Position = vec4(2.0 * spot - 1.0, 0, 1);
}
