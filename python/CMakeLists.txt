# Debian's packages serve Debian's Python, whichever one comes first on the path.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.12 REQUIRED)  # Earlier ones silently misread NumPy 2's arrays.

# The build leaves a package in python/ that works in place.
set(package "${PROJECT_BINARY_DIR}/python/diorama")
foreach(file IN ITEMS __init__.py _native.pyi catalogue.py drawing.py loading.py py.typed trimeshes.py)
  configure_file(diorama/${file} "${package}/${file}" COPYONLY)
endforeach()

# diorama_python_module(TARGET COMPONENT) makes a module library the package's native part.
function(diorama_python_module target component)
  diorama_app_sources(${target} src)
  target_link_libraries(${target} PRIVATE diorama::diorama fmt::fmt)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}" INSTALL_RPATH "$ORIGIN/lib")
  install(TARGETS ${target} DESTINATION . COMPONENT ${component} EXCLUDE_FROM_ALL)
endfunction()

pybind11_add_module(diorama_python MODULE NO_EXTRAS)
diorama_python_module(diorama_python python)
install(DIRECTORY diorama/ DESTINATION . COMPONENT python EXCLUDE_FROM_ALL PATTERN __pycache__ EXCLUDE)

# A module links no libpython, so the headers are all that it needs of another version.
set(DIORAMA_OTHER_PYTHONS "" CACHE STRING
  "Folders such as include/python3.13, for which the target other_pythons builds the module too")
add_custom_target(other_pythons)
foreach(headers IN LISTS DIORAMA_OTHER_PYTHONS)
  string(REGEX REPLACE ".*python3[.]([0-9]+)$" "3\\1" version "${headers}")
  string(REGEX REPLACE "^cpython-[0-9]+" "cpython-${version}" abi "${Python_SOABI}")
  if(abi STREQUAL Python_SOABI)
    continue()
  endif()
  set(target diorama_python${version})
  add_library(${target} MODULE EXCLUDE_FROM_ALL)
  diorama_python_module(${target} other_pythons)
  target_include_directories(${target} SYSTEM PRIVATE "${headers}" "${headers}/..")
  target_link_libraries(${target} PRIVATE pybind11::headers)
  set_target_properties(${target} PROPERTIES PREFIX "" SUFFIX ".${abi}.so" CXX_VISIBILITY_PRESET hidden)
  add_dependencies(other_pythons ${target})
endforeach()
