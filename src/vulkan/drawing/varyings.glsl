// What vertex.glsl hands to the fragment shaders. Define VARYING(type, name) first.
// Under MSAA a pixel's centre may miss a thin triangle; `centroid` keeps the values that would
// overshoot into sparkles inside it.

layout(location = 0) VARYING(vec3, world_position);
layout(location = 1) centroid VARYING(vec3, world_normal);
layout(location = 2) VARYING(vec4, world_tangent);
layout(location = 3) VARYING(vec4, uvs);
layout(location = 4) centroid VARYING(vec4, vertex_color);
// The object's material, its node or the error of its detail, and the bits of its mean scale.
layout(location = 5) flat VARYING(uvec3, object_facts);
layout(location = 6) VARYING(vec3, way_back);  // To where the surface was in the last picture.
layout(location = 7) centroid VARYING(vec4, covered_uvs);
