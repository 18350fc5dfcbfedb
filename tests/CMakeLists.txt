find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC diorama_base GTest::gmock GTest::gtest)

# diorama_tests(FOLDER library...) builds FOLDER/*.cpp as FOLDER_tests.
function(diorama_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  diorama_join_folders(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support GTest::gmock_main ${ARGN})
  # Tests are many and short, so compiling them costs more than running them.
  target_compile_options(${folder}_tests PRIVATE $<$<CONFIG:Release>:-O0>)
  set_target_properties(${folder}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  gtest_discover_tests(${folder}_tests
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" TEST_PREFIX "${folder}." NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES FAIL_REGULAR_EXPRESSION "Vulkan validation failed")
endfunction()

diorama_tests(base diorama_base)
diorama_tests(image diorama_image PkgConfig::avif)
diorama_tests(scene diorama_scene)
diorama_tests(inspect diorama_inspect)
diorama_tests(physics diorama_physics)
diorama_tests(demo diorama_demo)
diorama_tests(formats diorama_formats meshoptimizer::meshoptimizer PkgConfig::zip PkgConfig::zstd ZLIB::ZLIB absl::strings)
add_dependencies(formats_tests diorama_import_helper)
if(TARGET diorama_usd_helper)
  add_dependencies(formats_tests diorama_usd_helper)
endif()
if(TARGET diorama_cad)
  diorama_tests(cad diorama_cad)
  add_dependencies(cad_tests diorama_cad_helper)
  target_include_directories(cad_tests SYSTEM PRIVATE "${DIORAMA_OCCT_HEADERS}")
  target_link_libraries(cad_tests PRIVATE "${DIORAMA_OCCT_TKPrim}")
endif()
diorama_tests(bake diorama_bake)
diorama_tests(cache diorama_cache)
diorama_tests(gpu diorama_gpu)
diorama_tests(graph diorama_graph)
diorama_tests(plan diorama_plan)
diorama_tests(render diorama_render diorama_canvas diorama_bake diorama_demo)
add_dependencies(render_tests own_pass)
target_include_directories(render_tests PRIVATE "${PROJECT_BINARY_DIR}/examples"
  "${PROJECT_BINARY_DIR}/src/vulkan/diorama_vulkan_shaders"
  "${PROJECT_BINARY_DIR}/src/canvas/diorama_canvas_shaders")
# The same tests on the native back end, once for each instruction set.
foreach(set IN LISTS DIORAMA_INSTRUCTION_SETS)
  add_test(NAME native.${set} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMAND render_tests --gtest_brief=1 --gtest_filter=-*BackEnds.*:DeviceChoice.*:Renderer.*)
  set_tests_properties(native.${set} PROPERTIES TIMEOUT 1500
    ENVIRONMENT DIORAMA_TEST_DEVICE=native:${set} SKIP_REGULAR_EXPRESSION "native device lacks ${set}")
endforeach()
diorama_tests(c diorama::c)
diorama_tests(samples diorama::diorama)
pkg_check_modules(webpdemux REQUIRED IMPORTED_TARGET libwebpdemux)
diorama_tests(cli diorama_formats absl::strings PkgConfig::webpdemux)
add_dependencies(cli_tests diorama_cli)

if(DIORAMA_BUILD_EDITOR)
  diorama_tests(editor diorama_editing)
  add_dependencies(editor_tests diorama_cli)
  target_compile_definitions(editor_tests PRIVATE DIORAMA_PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  foreach(name IN ITEMS edit_and_save files analysis health narrow_viewport recovery lettering
    options shaders no_display shared_device own_device)
    add_test(NAME window.${name}
      COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/editor/window_test.py" Window.test_${name})
    set_tests_properties(window.${name} PROPERTIES ENVIRONMENT "DIORAMA=$<TARGET_FILE:diorama_cli>")
  endforeach()
endif()

# diorama_python_test(NAME) runs python/NAME_test.py.
function(diorama_python_test name)
  add_test(NAME python.${name} COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/python/${name}_test.py")
  set_tests_properties(python.${name} PROPERTIES ENVIRONMENT
    "DIORAMA=$<TARGET_FILE:diorama_cli>;PYTHONDONTWRITEBYTECODE=1;PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/.deps/python/usr/lib/python3/dist-packages")
endfunction()

foreach(name IN ITEMS batch batch_list batch_resume check data_set gallery inspection memory safety)
  diorama_python_test(${name})
endforeach()
if(DIORAMA_BUILD_PYTHON)
  diorama_python_test(module)
  diorama_python_test(scene_access)
  diorama_python_test(views)
  diorama_python_test(dask)
  diorama_find_optional(DIORAMA_NUMPY2 numpy2 bin/python3)
  add_test(NAME python.module_with_numpy2
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/python/with_numpy2.sh" "${DIORAMA_NUMPY2}")
  set_tests_properties(python.module_with_numpy2 PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
    "DIORAMA=$<TARGET_FILE:diorama_cli>;PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  add_test(NAME package.TheArchiveAndTheWheelCarryAllTheyNeed
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/package/portable_test.sh" "${PROJECT_BINARY_DIR}")
endif()

set(amd amd)
if(CMAKE_CXX_FLAGS MATCHES "sanitize=address")
  set(amd amd-default)  # There the shim ignores the variable that picks its GPU.
endif()
add_test(NAME drivers.amd
  COMMAND /usr/bin/python3 -B "${PROJECT_SOURCE_DIR}/scripts/try_drivers.py" $<TARGET_FILE:diorama_cli> ${amd})

add_test(NAME package.AnExampleBuildsAndRunsAgainstTheInstalledLibrary
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/package/install_test.sh" "${PROJECT_BINARY_DIR}"
          "${PROJECT_SOURCE_DIR}/examples" "${CMAKE_CXX_FLAGS}")
add_test(NAME package.OnlyThePublicInterfaceIsExported
  COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/package/exports_test.py"
          $<TARGET_FILE:diorama> "${PROJECT_SOURCE_DIR}/include/diorama")
