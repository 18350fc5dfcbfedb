add_library(diorama_serving STATIC serve.cpp)
target_link_libraries(diorama_serving PUBLIC diorama_formats)

function(diorama_helper target name source library)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE diorama_serving ${library})
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/diorama")
  add_dependencies(diorama ${target})
endfunction()

diorama_helper(diorama_import_helper diorama-import main.cpp diorama_import)
if(TARGET diorama_cad)
  diorama_helper(diorama_cad_helper diorama-import-cad cad_main.cpp diorama_cad)
endif()
if(TARGET diorama_usd)
  diorama_helper(diorama_usd_helper diorama-import-usd usd_main.cpp diorama_usd)
  set_target_properties(diorama_usd_helper PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()
