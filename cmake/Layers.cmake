# diorama_layer(NAME [SEPARATE] [USES layer...] [PUBLIC library...] [PRIVATE library...])
#
# Builds the current folder as the static library diorama_NAME. The build fails if one of its
# files includes a header of a layer that USES does not name, directly or through another layer.
# Unless it is SEPARATE, it becomes part of the shared library.
function(diorama_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SEPARATE" "" "USES;PUBLIC;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)

  set(allowed diorama ${name})
  foreach(layer IN LISTS arg_USES)
    get_target_property(inherited diorama_${layer} DIORAMA_ALLOWED_LAYERS)
    list(APPEND allowed ${inherited})
  endforeach()
  list(REMOVE_DUPLICATES allowed)

  add_library(diorama_${name} STATIC ${sources})
  add_custom_command(TARGET diorama_${name} PRE_LINK
    COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}" "-DALLOWED=${allowed}"
            -P "${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake"
    VERBATIM)
  diorama_join_folders(diorama_${name} ${sources})
  set_target_properties(diorama_${name} PROPERTIES DIORAMA_ALLOWED_LAYERS "${allowed}")
  target_include_directories(diorama_${name}
    PUBLIC "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src")
  list(TRANSFORM arg_USES PREPEND diorama_)
  target_link_libraries(diorama_${name} PUBLIC ${arg_USES} ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  if(NOT arg_SEPARATE)
    set_property(GLOBAL APPEND PROPERTY DIORAMA_LAYERS diorama_${name})
  endif()
endfunction()
