# Script: fails if a file under FOLDER includes "layer/..." for a layer not in ALLOWED.
cmake_minimum_required(VERSION 3.25)

file(GLOB_RECURSE files "${FOLDER}/*.cpp" "${FOLDER}/*.hpp")
foreach(file IN LISTS files)
  file(STRINGS "${file}" includes REGEX "^#include \"[^/\"]+/")
  foreach(include IN LISTS includes)
    string(REGEX REPLACE "^#include \"([^/]+)/.*" "\\1" layer "${include}")
    if(NOT layer IN_LIST ALLOWED)
      message(SEND_ERROR "${file} may not use the layer '${layer}': ${include}")
    endif()
  endforeach()
endforeach()
