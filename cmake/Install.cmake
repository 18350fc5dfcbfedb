include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Diorama")

# The program finds the library relative to itself, so an installation can be moved.
file(RELATIVE_PATH library_from_program "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set(programs diorama_cli)
if(DIORAMA_BUILD_EDITOR)
  list(APPEND programs diorama_editor)
endif()
set_target_properties(${programs} PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_program}")

# An installation must not depend on .deps/, so it gets its own copy of what came from there.
get_target_property(meshoptimizer meshoptimizer::meshoptimizer LOCATION)
cmake_path(IS_PREFIX PROJECT_SOURCE_DIR "${meshoptimizer}" is_private)
if(is_private)
  install(IMPORTED_RUNTIME_ARTIFACTS meshoptimizer::meshoptimizer
    LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/diorama" COMPONENT library)
  set_target_properties(diorama PROPERTIES INSTALL_RPATH "$ORIGIN/diorama")
  set_target_properties(diorama_import_helper PROPERTIES INSTALL_RPATH "$ORIGIN")
endif()

install(TARGETS diorama EXPORT DioramaTargets LIBRARY COMPONENT library NAMELINK_COMPONENT Unspecified)
install(TARGETS diorama_c EXPORT DioramaTargets)
install(TARGETS ${programs})
install(TARGETS diorama_import_helper DESTINATION "${CMAKE_INSTALL_LIBDIR}/diorama" COMPONENT library)
# Only on request, so that no package of the rest depends on Open CASCADE or OpenUSD.
foreach(name IN ITEMS cad usd)
  if(TARGET diorama_${name}_helper)
    set_target_properties(diorama_${name}_helper PROPERTIES INSTALL_RPATH "$ORIGIN")
    install(TARGETS diorama_${name}_helper
      DESTINATION "${CMAKE_INSTALL_LIBDIR}/diorama" COMPONENT ${name} EXCLUDE_FROM_ALL)
  endif()
endforeach()
install(DIRECTORY include/diorama TYPE INCLUDE)
install(EXPORT DioramaTargets NAMESPACE diorama:: DESTINATION "${package_folder}")

# A project that asks for an earlier 0.1 still compiles. What it builds runs with this release alone.
write_basic_package_version_file(DioramaConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/DioramaConfig.cmake "${PROJECT_BINARY_DIR}/DioramaConfigVersion.cmake"
  DESTINATION "${package_folder}")
