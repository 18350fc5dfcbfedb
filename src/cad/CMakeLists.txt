# STEP and IGES, for a helper process that is built only where Open CASCADE is installed.
# The glob makes a build notice that it has been installed since.
file(GLOB system_headers CONFIGURE_DEPENDS /usr/include/opencascade/STEPCAFControl_Reader.hxx)
find_path(DIORAMA_OCCT_HEADERS STEPCAFControl_Reader.hxx PATH_SUFFIXES opencascade)
if(NOT DIORAMA_OCCT_HEADERS)
  return()
endif()

# Its own CMake package needs every one of its modules. Version 7.8 renamed those for formats.
set(toolkits "")
foreach(name IN ITEMS TKDESTEP TKDEIGES TKXDESTEP TKXDEIGES TKSTEP TKIGES TKXSBase TKRWMesh TKXCAF
                      TKLCAF TKCDF TKMesh TKPrim TKTopAlgo TKBRep TKService TKG3d TKMath TKernel)
  find_library(DIORAMA_OCCT_${name} ${name})
  if(DIORAMA_OCCT_${name})
    list(APPEND toolkits "${DIORAMA_OCCT_${name}}")
  endif()
endforeach()
diorama_layer(cad SEPARATE USES formats PRIVATE ${toolkits})
target_include_directories(diorama_cad SYSTEM PRIVATE "${DIORAMA_OCCT_HEADERS}")
