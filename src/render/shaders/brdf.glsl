// glTF's metallic-roughness model, with the energy of multiple scattering restored.
#ifndef DIORAMA_BRDF_GLSL
#define DIORAMA_BRDF_GLSL

#include "render/shaders/math.glsl"

const float dielectric_f0 = 0.04;

// A material at one point, after its maps.
struct Surface {
  vec3 position;
  vec3 normal;
  vec3 base_color;
  float metallic;
  float roughness;
  float occlusion;
};

// How a surface answers light from one viewpoint. Every light shares it.
struct Response {
  vec3 to_viewer;
  float view_cosine;
  vec3 diffuse_albedo;   // What is left for the base after the specular layer's share.
  vec3 specular_albedo;  // Over all directions of light and all bounces.
  vec3 f0;               // These two include the gain from multiple scattering.
  vec3 f90;
};

// Light that leaves after more than one bounce, as a factor on the first: a geometric series in
// the missing energy and the average Fresnel term (Fdez-Agüera, JCGT 8(1), 2019).
vec3 multiple_scattering_gain(vec3 f0, vec2 albedo) {
  const vec3 average_fresnel = f0 + (1.0 - f0) / 21.0;
  return 1.0 / (1.0 - average_fresnel * (1.0 - albedo.x - albedo.y));
}

// `albedo` is the albedo table's entry for this view and roughness.
Response make_response(Surface surface, vec3 to_viewer, float view_cosine, vec2 albedo) {
  const vec3 dielectric_gain = multiple_scattering_gain(vec3(dielectric_f0), albedo);
  const vec3 metal_gain = multiple_scattering_gain(surface.base_color, albedo);
  const vec3 dielectric_albedo = dielectric_gain * (dielectric_f0 * albedo.x + albedo.y);

  Response response;
  response.to_viewer = to_viewer;
  response.view_cosine = view_cosine;
  response.f0 =
      mix(dielectric_gain * dielectric_f0, metal_gain * surface.base_color, surface.metallic);
  response.f90 = mix(dielectric_gain, metal_gain, surface.metallic);
  response.specular_albedo = response.f0 * albedo.x + response.f90 * albedo.y;
  response.diffuse_albedo =
      surface.base_color * (1.0 - surface.metallic) * (1.0 - dielectric_albedo);
  return response;
}

float ggx_distribution(float half_cosine, float alpha) {
  return square(alpha / (square(half_cosine) * (square(alpha) - 1.0) + 1.0)) / pi;
}

// Height-correlated Smith masking, over 4 times both cosines.
float ggx_visibility(float view_cosine, float light_cosine, float alpha) {
  const float from_view = light_cosine * sqrt(mix(square(view_cosine), 1.0, square(alpha)));
  const float from_light = view_cosine * sqrt(mix(square(light_cosine), 1.0, square(alpha)));
  return 0.5 / (from_view + from_light);
}

// The radiance that reaches the viewer for each unit of irradiance from `to_light`.
vec3 reflect_light(Surface surface, Response response, vec3 to_light) {
  const float light_cosine = saturate(dot(surface.normal, to_light));
  const vec3 halfway = unit(to_light + response.to_viewer);
  // A perfect mirror would show a point of light in no pixel at all.
  const float alpha = max(square(surface.roughness), 0.002);
  const float grazing = 1.0 - saturate(dot(halfway, to_light));
  const vec3 fresnel = mix(response.f0, response.f90, square(square(grazing)) * grazing);
  const float lobe = ggx_distribution(saturate(dot(surface.normal, halfway)), alpha) *
                     ggx_visibility(response.view_cosine, light_cosine, alpha);
  return (response.diffuse_albedo / pi + fresnel * lobe) * light_cosine;
}

#endif
