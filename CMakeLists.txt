cmake_minimum_required(VERSION 3.25)
project(Diorama VERSION 0.1.0 DESCRIPTION "A Vulkan scene renderer" LANGUAGES CXX)

option(DIORAMA_BUILD_TESTS "Build the tests, benchmarks and examples" OFF)
option(DIORAMA_UNITY_BUILD "Compile the sources of each folder together" ON)
option(DIORAMA_WARNINGS_AS_ERRORS "Fail the build on any compiler warning" OFF)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)
include(cmake/Shaders.cmake)

add_subdirectory(src)
add_subdirectory(apps/cli)
include(cmake/Install.cmake)

if(DIORAMA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
  add_subdirectory(examples)
endif()
