# diorama_embed_shaders(TARGET FOLDER NAME)
#
# Compiles every shader under FOLDER to SPIR-V and embeds it in TARGET. The generated header
# <NAME.hpp> declares one gpu::Shader a file: cull_objects.comp is NAME::cull_objects_comp.
function(diorama_embed_shaders target folder space)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS
    "${folder}/*.vert" "${folder}/*.mesh" "${folder}/*.frag" "${folder}/*.comp")
  set(out "${CMAKE_CURRENT_BINARY_DIR}/${target}_shaders")
  set(declarations "")
  set(definitions "")
  set(binaries "")
  foreach(file IN LISTS files)
    get_filename_component(name "${file}" NAME)
    string(MAKE_C_IDENTIFIER "${name}" symbol)
    add_custom_command(
      OUTPUT "${out}/${name}.inc"
      COMMAND Vulkan::glslc --target-env=vulkan1.3 -O $<$<CONFIG:Debug>:-g> -Werror -mfmt=num
              -I "${PROJECT_SOURCE_DIR}/src" -MD -MF "${out}/${name}.d"
              -o "${out}/${name}.inc" "${file}"
      DEPENDS "${file}"
      DEPFILE "${out}/${name}.d"
      COMMENT "Compiling ${name}"
      VERBATIM COMMAND_EXPAND_LISTS)
    list(APPEND binaries "${out}/${name}.inc")
    string(APPEND declarations "extern const gpu::Shader ${symbol};\n")
    string(APPEND definitions
      "static const uint32_t ${symbol}_code[] = {\n#include \"${name}.inc\"\n};\n"
      "const gpu::Shader ${symbol}{\"${name}\", ${symbol}_code};\n")
  endforeach()

  file(CONFIGURE OUTPUT "${out}/${space}.hpp" CONTENT
    "#pragma once\n#include \"gpu/shader.hpp\"\nnamespace diorama::${space} {\n${declarations}}\n")
  file(CONFIGURE OUTPUT "${out}/${space}.cpp" CONTENT
    "#include \"${space}.hpp\"\nnamespace diorama::${space} {\n${definitions}}\n")
  set_source_files_properties("${out}/${space}.cpp" PROPERTIES OBJECT_DEPENDS "${binaries}")
  target_sources(${target} PRIVATE "${out}/${space}.cpp")
  target_include_directories(${target} PRIVATE "${out}")
endfunction()
