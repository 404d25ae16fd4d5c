find_package(benchmark CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
lifetest_add_program(benchmarks ${sources})
lifetest_build_as_one_unit(benchmarks)
target_link_libraries(benchmarks PRIVATE benchmark::benchmark)
