# diorama_app_sources(TARGET folder...) adds the sources of folders to a part of a program.
function(diorama_app_sources target)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${sources})
  diorama_join_folders(${target} ${sources})
  # The library does the heavy work, and header-only libraries are slow to optimise.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

find_package(Fontconfig REQUIRED)  # For its headers; the library is opened at run time.

add_library(diorama_app_common STATIC)
diorama_app_sources(diorama_app_common "${CMAKE_CURRENT_SOURCE_DIR}")
target_include_directories(diorama_app_common PUBLIC .)
target_include_directories(diorama_app_common SYSTEM PRIVATE ${Fontconfig_INCLUDE_DIRS})
target_link_libraries(diorama_app_common
  PUBLIC diorama::diorama CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE PkgConfig::utf8proc ${CMAKE_DL_LIBS})
