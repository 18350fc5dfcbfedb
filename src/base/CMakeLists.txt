diorama_layer(base
  PUBLIC glm::glm fmt::fmt absl::flat_hash_map absl::flat_hash_set absl::function_ref
  PRIVATE TBB::tbb PkgConfig::xxhash ${CMAKE_DL_LIBS})
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS DIORAMA_VERSION="${PROJECT_VERSION}")
