# USD, for a helper process that is built only where OpenUSD is installed.
diorama_find_optional(DIORAMA_USD_PREFIX usd include/pxr/pxr.h)
if(NOT DIORAMA_USD_PREFIX)
  return()
endif()

# Its own CMake package needs all that its viewer does. A build with Python needs that to link.
set(prefix "${DIORAMA_USD_PREFIX}")
set(libraries usdLux usdSkel usdShade usdGeom usd sdf ts ar plug work vt gf tf arch python)
list(TRANSFORM libraries REPLACE ".+" "${prefix}/lib/libusd_\\0.so")
file(GLOB libraries ${libraries} "${prefix}/lib/libpython3.*.so" "${prefix}/lib/libtbb.so"
  "${prefix}/lib/libstdc++.so")
file(GLOB python_headers "${prefix}/include/python3.*")
diorama_layer(usd SEPARATE USES formats PRIVATE ${libraries})
target_include_directories(diorama_usd SYSTEM PRIVATE "${prefix}/include" ${python_headers})
target_compile_options(diorama_usd PRIVATE -Wno-deprecated)  # Its headers use <ext/hash_map>.
