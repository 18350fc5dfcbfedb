diorama_layer(plan ACYCLIC USES environment scene PRIVATE meshoptimizer::meshoptimizer absl::strings)

set(maps "${CMAKE_CURRENT_BINARY_DIR}/studio_maps.bin")
add_custom_command(OUTPUT "${maps}" COMMAND diorama_filter_studio "${maps}"
  DEPENDS diorama_filter_studio COMMENT "Filtering the built-in environment" VERBATIM)
set_source_files_properties(environment/studio_maps.cpp PROPERTIES
  OBJECT_DEPENDS "${maps}" COMPILE_DEFINITIONS "DIORAMA_STUDIO_MAPS=\"${maps}\""
  SKIP_UNITY_BUILD_INCLUSION ON)
