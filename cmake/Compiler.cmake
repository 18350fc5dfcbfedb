set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# The public headers switch their own declarations back to visible.
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

# A project that names no build type still wants a renderer that is quick.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_program(DIORAMA_CCACHE ccache)
if(DIORAMA_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # The base folder lets a second checkout reuse the first one's objects.
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" "${DIORAMA_CCACHE}")
endif()

# diorama_join_folders(TARGET source...)
#
# Most of a file's compile time goes on the headers that all files share, so the sources of each
# folder are compiled as one unit. That makes a full build about three times quicker.
function(diorama_join_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DIORAMA_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    file(RELATIVE_PATH relative "${PROJECT_SOURCE_DIR}" "${source}")
    get_filename_component(folder "${relative}" DIRECTORY)
    # These folders are many and small, and each unit spends most of its time on the same headers.
    string(REGEX REPLACE "^(src/vulkan/passes|src/plan)/.*" "\\1" folder "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

find_program(DIORAMA_LLD ld.lld)
if(DIORAMA_LLD)
  add_link_options(-fuse-ld=lld)
endif()
add_link_options(LINKER:--as-needed)

add_compile_options(
  -fno-semantic-interposition
  -fno-math-errno
  -Wall -Wextra -Wpedantic -Wshadow
  "$<$<COMPILE_LANGUAGE:CXX>:-Wnon-virtual-dtor;-Woverloaded-virtual>"
  # Designated initialisers leave fields at their defaults on purpose.
  -Wno-missing-field-initializers
  $<$<BOOL:${DIORAMA_WARNINGS_AS_ERRORS}>:-Werror>)
