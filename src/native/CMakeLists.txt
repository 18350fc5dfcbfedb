diorama_layer(native ACYCLIC WITHOUT simd USES plan PRIVATE embree hwy::hwy absl::inlined_vector absl::strings)

# simd/ is compiled once for each instruction set, and instruction_sets.cpp chooses among them at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(usual AVX3 AVX2 SSE4)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(usual NEON)
else()
  set(usual EMU128)
endif()
set(DIORAMA_INSTRUCTION_SETS "${usual}" CACHE STRING "Highway's targets to compile for, the fastest first")

# ISO mode forbids fusing a multiplication with an addition, which most formulas consist of.
set(simd_options -ffp-contract=fast -Wno-psabi)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Formulas leave the fields of absent features unset, and GCC cannot see that they stay unread.
  # Their structures must be split into registers, and not copied in halves, which stalls loads.
  list(APPEND simd_options -Wno-maybe-uninitialized --param=sra-max-scalarization-size-Ospeed=4096)
  if("SSE4" IN_LIST usual)
    list(APPEND simd_options -mmove-max=512 -mstore-max=512)
  endif()
endif()
if(CMAKE_CXX_FLAGS MATCHES "sanitize=address")
  # These checks keep every temporary of the inlined formulas in memory, which makes compiling very slow.
  list(APPEND simd_options -fno-sanitize-address-use-after-scope
       -fno-sanitize=null,alignment,vptr,pointer-overflow,object-size)
endif()

file(GLOB sources CONFIGURE_DEPENDS simd/*.cpp)
set(listed "")
foreach(set IN LISTS DIORAMA_INSTRUCTION_SETS)
  string(TOLOWER "diorama_native_${set}" target)
  add_library(${target} OBJECT ${sources})
  diorama_join_folders(${target} ${sources})
  target_link_libraries(${target} PRIVATE diorama_plan hwy::hwy)
  target_compile_definitions(${target} PRIVATE HWY_COMPILE_ONLY_STATIC HWY_BASELINE_TARGETS=HWY_${set})
  target_compile_options(${target} PRIVATE ${simd_options})
  target_sources(diorama_native PRIVATE $<TARGET_OBJECTS:${target}>)
  string(APPEND listed "X(${set})")
endforeach()
set_source_files_properties(instruction_sets.cpp PROPERTIES
  COMPILE_DEFINITIONS "DIORAMA_INSTRUCTION_SETS=${listed}" SKIP_UNITY_BUILD_INCLUSION ON)
