set(share "${CMAKE_INSTALL_DATADIR}")
set(mime_types model/gltf+json model/gltf-binary model/obj model/stl model/3mf model/x-fbx model/x-ply
  model/vnd.collada+xml image/x-3ds model/x-diorama model/vrml model/step model/iges model/x-off
  model/vnd.usda model/x-usd model/vnd.usdz+zip application/vnd.las application/vnd.laszip model/x-splat)
string(APPEND mime_types ";")
configure_file(packaging/diorama.desktop diorama.desktop @ONLY)
configure_file(packaging/diorama.thumbnailer diorama.thumbnailer @ONLY)

add_custom_command(OUTPUT diorama.1.gz DEPENDS ${programs} packaging/manual.sh
  COMMAND "${PROJECT_SOURCE_DIR}/packaging/manual.sh" $<TARGET_FILE:diorama_cli> diorama.1.gz)
add_custom_target(diorama_manual ALL DEPENDS diorama.1.gz)

install(FILES "${PROJECT_BINARY_DIR}/diorama.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/completion.sh DESTINATION "${share}/bash-completion/completions" RENAME diorama)
install(FILES packaging/diorama.xml DESTINATION "${share}/mime/packages")
install(FILES "${PROJECT_BINARY_DIR}/diorama.thumbnailer" DESTINATION "${share}/thumbnailers")
install(PROGRAMS packaging/diorama-thumbnailer TYPE BIN)
install(FILES LICENSE DESTINATION "${share}/doc/diorama" RENAME copyright)
install(FILES README.md DESTINATION "${share}/doc/diorama")
install(DIRECTORY docs DESTINATION "${share}/doc/diorama")
if(DIORAMA_BUILD_EDITOR)
  install(FILES "${PROJECT_BINARY_DIR}/diorama.desktop" DESTINATION "${share}/applications")
  install(FILES packaging/diorama.svg DESTINATION "${share}/icons/hicolor/scalable/apps")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-inter, fonts-font-awesome, libfontconfig1")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME diorama)
set(CPACK_PACKAGE_CONTACT "The Diorama project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Vulkan renderer and editor for 3D scenes")
set(CPACK_PACKAGE_DESCRIPTION "Renders glTF, OBJ, FBX, STL, PLY and more, with or without a GPU or a display.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For GPUs and the editor's window. Debian 12's own Mesa is too old for a machine with no GPU.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mesa-vulkan-drivers (>= 25) | vulkan-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libglm-dev")
include(CPack)
