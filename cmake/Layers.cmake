# diorama_layer(NAME [SEPARATE] [ACYCLIC] [WITHOUT folder] [USES layer...] [PUBLIC library...] [PRIVATE library...])
#
# Builds the current folder as the static library diorama_NAME. The build fails if one of its
# files, shaders included, includes a header of a layer that USES does not name, directly or through
# another layer. With ACYCLIC, it also fails if its folders include one another in a cycle.
# Unless it is SEPARATE, it becomes part of the shared library. The caller compiles the sources of
# WITHOUT itself.
function(diorama_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SEPARATE;ACYCLIC" WITHOUT "USES;PUBLIC;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  if(arg_WITHOUT)
    list(FILTER sources EXCLUDE REGEX "/${arg_WITHOUT}/[^/]+$")
  endif()
  file(GLOB_RECURSE checked CONFIGURE_DEPENDS *.cpp *.hpp *.h *.glsl *.comp *.frag *.mesh *.vert)

  set(allowed diorama ${name})
  foreach(layer IN LISTS arg_USES)
    get_target_property(inherited diorama_${layer} DIORAMA_ALLOWED_LAYERS)
    list(APPEND allowed ${inherited})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set(check "${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake")
  add_custom_command(OUTPUT includes.checked
    COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}" "-DALLOWED=${allowed}"
            -DACYCLIC=${arg_ACYCLIC} -P "${check}"
    COMMAND "${CMAKE_COMMAND}" -E touch includes.checked
    DEPENDS ${checked} "${check}"
    COMMENT "Checking the includes of ${name}"
    VERBATIM)

  list(TRANSFORM arg_USES PREPEND diorama_)
  if(sources)
    add_library(diorama_${name} STATIC ${sources} includes.checked)
    diorama_join_folders(diorama_${name} ${sources})
    target_include_directories(diorama_${name}
      PUBLIC "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src")
    target_link_libraries(diorama_${name} PUBLIC ${arg_USES} ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
    if(NOT arg_SEPARATE)
      set_property(GLOBAL APPEND PROPERTY DIORAMA_LAYERS diorama_${name})
    endif()
  else()
    add_library(diorama_${name} INTERFACE includes.checked)
    target_link_libraries(diorama_${name} INTERFACE ${arg_USES} ${arg_PUBLIC})
  endif()
  set_target_properties(diorama_${name} PROPERTIES DIORAMA_ALLOWED_LAYERS "${allowed}")
endfunction()
