add_subdirectory(base)
add_subdirectory(image)
add_subdirectory(scene)
add_subdirectory(demo)
add_subdirectory(physics)
add_subdirectory(formats)
add_subdirectory(import)
add_subdirectory(bake)
add_subdirectory(cache)
add_subdirectory(gpu)
add_subdirectory(graph)
add_subdirectory(shading)
add_subdirectory(plan)
add_subdirectory(vulkan)
add_subdirectory(render)
add_subdirectory(canvas)

# The layers ship as one shared library, so that a user's build needs glm and nothing else.
get_property(layers GLOBAL PROPERTY DIORAMA_LAYERS)
set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
add_library(diorama SHARED)
add_library(diorama::diorama ALIAS diorama)
foreach(layer IN LISTS layers)
  target_sources(diorama PRIVATE $<TARGET_OBJECTS:${layer}>)
endforeach()
target_link_libraries(diorama PUBLIC glm::glm PRIVATE ${layers})
target_link_options(diorama PRIVATE "LINKER:--version-script=${exports}" LINKER:--no-undefined)
target_compile_features(diorama PUBLIC cxx_std_20)
target_include_directories(diorama
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# Public structs such as Options gain fields, so no two releases share a binary interface.
set_target_properties(diorama PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION} LINK_DEPENDS "${exports}")
