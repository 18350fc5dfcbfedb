# Ordinary test builds compile the fuzzer without linking it, so that it cannot rot.
add_library(fuzz_targets OBJECT fuzzer.cpp)
target_link_libraries(fuzz_targets PUBLIC diorama_import PkgConfig::zip ZLIB::ZLIB)

if(DIORAMA_FUZZ)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzz_targets)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
