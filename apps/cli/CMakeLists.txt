find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(diorama_cli ${sources})
diorama_join_folders(diorama_cli ${sources})
# The program only parses and prints, and its header-only libraries are slow to optimise.
target_compile_options(diorama_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(diorama_cli PROPERTIES OUTPUT_NAME diorama)
target_link_libraries(diorama_cli
  PRIVATE diorama::diorama CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
