add_executable(diorama_cli)
diorama_app_sources(diorama_cli "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(diorama_cli PROPERTIES OUTPUT_NAME diorama)
target_link_libraries(diorama_cli PRIVATE diorama_app_common absl::strings)
