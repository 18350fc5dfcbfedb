find_package(benchmark REQUIRED)

add_executable(hierarchy_bench hierarchy_bench.cpp)
target_link_libraries(hierarchy_bench PRIVATE diorama_scene benchmark::benchmark)
