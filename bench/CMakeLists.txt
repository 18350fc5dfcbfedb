find_package(benchmark REQUIRED)

add_executable(hierarchy_bench hierarchy_bench.cpp)
target_link_libraries(hierarchy_bench PRIVATE diorama_scene benchmark::benchmark)

add_executable(animation_bench animation_bench.cpp)
target_link_libraries(animation_bench PRIVATE diorama::diorama fmt::fmt)
