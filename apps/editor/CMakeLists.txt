find_package(glfw3 3.3 REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)

# All that needs no window.
add_library(diorama_editing STATIC)
diorama_app_sources(diorama_editing model session)
target_include_directories(diorama_editing PUBLIC .)
target_link_libraries(diorama_editing PUBLIC diorama_app_common Vulkan::Headers PRIVATE absl::strings)

add_executable(diorama_editor)
diorama_app_sources(diorama_editor "${CMAKE_CURRENT_SOURCE_DIR}" panels window)
add_dependencies(diorama_editor diorama_cli)
set_target_properties(diorama_editor PROPERTIES OUTPUT_NAME diorama-editor)
target_compile_definitions(diorama_editor PRIVATE GLFW_INCLUDE_NONE GLFW_INCLUDE_VULKAN)
target_link_libraries(diorama_editor PRIVATE diorama_editing glfw PkgConfig::imgui Vulkan::Headers)
