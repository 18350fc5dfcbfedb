# The C++ library's binary interface changes with each release, so the C API has a library of its own.
set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
add_library(diorama_c SHARED)
add_library(diorama::c ALIAS diorama_c)
diorama_app_sources(diorama_c "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(diorama_c PRIVATE diorama::diorama absl::strings)
target_link_options(diorama_c PRIVATE "LINKER:--version-script=${exports}" LINKER:--no-undefined)
target_include_directories(diorama_c
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(diorama_c PROPERTIES
  SOVERSION 1 EXPORT_NAME c INSTALL_RPATH "$ORIGIN" LINK_DEPENDS "${exports}")
