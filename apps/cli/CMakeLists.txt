add_executable(diorama_cli)
diorama_app_sources(diorama_cli "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(diorama_cli PROPERTIES OUTPUT_NAME diorama)
target_link_libraries(diorama_cli PRIVATE diorama_app_common absl::strings)

# A contact sheet's captions must not depend on the machine's fonts.
find_file(DIORAMA_CAPTION_FONT Inter-Regular.otf PATHS /usr/share/fonts/opentype/inter)
if(DIORAMA_CAPTION_FONT)
  set_source_files_properties(contact_sheet.cpp PROPERTIES
    COMPILE_DEFINITIONS "DIORAMA_CAPTION_FONT=\"${DIORAMA_CAPTION_FONT}\"" SKIP_UNITY_BUILD_INCLUSION ON)
endif()
