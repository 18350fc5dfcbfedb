# Debian's packages serve Debian's Python, whichever one comes first on the path.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED)

# The build leaves a package in python/ that works in place.
set(package "${PROJECT_BINARY_DIR}/python/diorama")
foreach(file IN ITEMS __init__.py _native.pyi catalogue.py drawing.py loading.py py.typed trimeshes.py)
  configure_file(diorama/${file} "${package}/${file}" COPYONLY)
endforeach()

pybind11_add_module(diorama_python MODULE NO_EXTRAS)
diorama_app_sources(diorama_python src)
target_link_libraries(diorama_python PRIVATE diorama::diorama fmt::fmt)
set_target_properties(diorama_python PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}" INSTALL_RPATH "$ORIGIN/lib")
install(TARGETS diorama_python DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY diorama/ DESTINATION . COMPONENT python EXCLUDE_FROM_ALL PATTERN __pycache__ EXCLUDE)
