// Goes before every shader. The constants are those of src/render/software.
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp sampler3D;

uniform mat3 rotation;
// The distance that reaches the frame's edge, and the z beyond which all is cut away.
uniform float extent, depth, time;
uniform vec3 halfSides;

const vec3 LAMP = vec3(-0.36, 0.48, 0.8);
const vec3 CLAY = vec3(200, 200, 205) / 255.0;

vec4 onScreen(vec3 place) {
  vec3 seen = rotation * place / extent;
  return vec4(seen.xy, -seen.z / 32.0, 1);
}

// In a picture's texture, whose rows run from the top down.
vec3 spotOf(vec3 point, vec3 sides) {
  return 0.5 + vec3(0.5, -0.5, 0.5) * point / sides;
}

float lightOf(vec3 normal) {
  return 0.62 + 0.38 * max(dot(normal, LAMP), -0.3);
}

float gleamOf(vec3 normal) {
  return 0.3 * pow(max(dot(normal, LAMP), 1e-3), 60.0);
}

vec4 onScale(sampler2D colours, float share) {
  float count = float(textureSize(colours, 0).x);
  return textureLod(colours, vec2((0.5 + share * (count - 1.0)) / count, 0.5), 0.0);
}
