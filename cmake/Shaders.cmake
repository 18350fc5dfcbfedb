# diorama_embed_shaders(TARGET FOLDER NAME [LEAN file...])
#
# Compiles every shader under FOLDER to SPIR-V and embeds it in TARGET. The generated header
# <NAME.hpp> declares one gpu::Shader a file: cull_objects.comp is NAME::cull_objects_comp.
# NAME::all lists them.
# The LEAN files are compiled once more with that macro, for gpu::Shader::lean.
function(diorama_embed_shaders target folder space)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "" LEAN)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS
    "${folder}/*.vert" "${folder}/*.mesh" "${folder}/*.frag" "${folder}/*.comp")
  set(out "${CMAKE_CURRENT_BINARY_DIR}/${target}_shaders")
  set(declarations "")
  set(definitions "")
  set(binaries "")
  set(addresses "")
  foreach(file IN LISTS files)
    get_filename_component(name "${file}" NAME)
    string(MAKE_C_IDENTIFIER "${name}" symbol)
    set(lean nullptr)
    if(name IN_LIST arg_LEAN)
      _diorama_add_shader("${file}" ${symbol}_lean nullptr -DLEAN)
      set(lean "&${symbol}_lean")
    endif()
    _diorama_add_shader("${file}" ${symbol} ${lean})
    string(APPEND declarations "extern const gpu::Shader ${symbol};\n")
    string(APPEND addresses "&${symbol}, ")
  endforeach()
  list(LENGTH files count)
  string(APPEND declarations "extern const gpu::Shader* const all[${count}];\n")
  string(APPEND definitions "const gpu::Shader* const all[${count}]{${addresses}};\n")

  file(CONFIGURE OUTPUT "${out}/${space}.hpp" CONTENT
    "#pragma once\n#include \"gpu/shader.hpp\"\nnamespace diorama::${space} {\n${declarations}}\n")
  file(CONFIGURE OUTPUT "${out}/${space}.cpp" CONTENT
    "#include \"${space}.hpp\"\nnamespace diorama::${space} {\n${definitions}}\n")
  set_source_files_properties("${out}/${space}.cpp" PROPERTIES OBJECT_DEPENDS "${binaries}")
  target_sources(${target} PRIVATE "${out}/${space}.cpp")
  target_include_directories(${target} PRIVATE "${out}")
endfunction()

# Adds to its caller's `binaries` and `definitions`. Further arguments go to glslc.
function(_diorama_add_shader file symbol lean)
  get_filename_component(name "${file}" NAME)
  add_custom_command(
    OUTPUT "${out}/${symbol}.inc"
    COMMAND Vulkan::glslc --target-env=vulkan1.3 -O $<$<CONFIG:Debug>:-g> -Werror -mfmt=num ${ARGN}
            -I "${PROJECT_SOURCE_DIR}/src" -MD -MF "${out}/${symbol}.d"
            -o "${out}/${symbol}.inc" "${file}"
    DEPENDS "${file}"
    DEPFILE "${out}/${symbol}.d"
    COMMENT "Compiling ${name} ${ARGN}"
    VERBATIM COMMAND_EXPAND_LISTS)
  string(APPEND definitions
    "static const uint32_t ${symbol}_code[] = {\n#include \"${symbol}.inc\"\n};\n"
    "const gpu::Shader ${symbol}{\"${name}\", ${symbol}_code, ${lean}};\n")
  set(definitions "${definitions}" PARENT_SCOPE)
  set(binaries ${binaries} "${out}/${symbol}.inc" PARENT_SCOPE)
endfunction()
