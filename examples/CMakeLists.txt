# A project of its own: copy this folder anywhere and build it against an installed Diorama.
cmake_minimum_required(VERSION 3.25)
project(DioramaExamples LANGUAGES C CXX)

if(NOT TARGET diorama::diorama)
  find_package(Diorama REQUIRED)
endif()

add_executable(first_picture first_picture.cpp)
target_link_libraries(first_picture PRIVATE diorama::diorama)

add_executable(depth_in_c depth_in_c.c)
target_link_libraries(depth_in_c PRIVATE diorama::c)

find_package(Vulkan REQUIRED COMPONENTS glslc)
add_custom_command(OUTPUT haze.frag.inc DEPENDS haze.frag
  COMMAND Vulkan::glslc -mfmt=c -o haze.frag.inc "${CMAKE_CURRENT_SOURCE_DIR}/haze.frag")
add_executable(own_pass own_pass.cpp haze.frag.inc)
target_include_directories(own_pass PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(own_pass PRIVATE diorama::diorama)

find_package(glfw3 QUIET)
if(glfw3_FOUND)
  add_executable(own_window own_window.cpp)
  target_link_libraries(own_window PRIVATE diorama::diorama glfw Vulkan::Headers)
endif()

find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(imgui QUIET IMPORTED_TARGET imgui)
endif()
if(glfw3_FOUND AND imgui_FOUND)
  add_executable(own_device own_device/main.cpp own_device/host.cpp own_device/interface.cpp)
  foreach(shader IN ITEMS interface.vert interface.frag swarm.comp swarm.vert swarm.frag)
    add_custom_command(OUTPUT ${shader}.inc DEPENDS own_device/${shader}
      COMMAND Vulkan::glslc --target-env=vulkan1.3 -mfmt=c -o ${shader}.inc
              "${CMAKE_CURRENT_SOURCE_DIR}/own_device/${shader}")
    target_sources(own_device PRIVATE ${shader}.inc)
  endforeach()
  target_include_directories(own_device PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(own_device PRIVATE diorama::diorama glfw PkgConfig::imgui Vulkan::Vulkan)
endif()
