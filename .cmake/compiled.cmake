# lifetest::compiled: the same library with its estimation code built once, from several units so that more cores help.

file(GLOB compiled_sources CONFIGURE_DEPENDS include/lifetest/compiled/*.cpp)
add_library(lifetest_compiled STATIC ${compiled_sources})
add_library(lifetest::compiled ALIAS lifetest_compiled)
target_link_libraries(lifetest_compiled PUBLIC lifetest::lifetest)
target_compile_definitions(lifetest_compiled PUBLIC LIFETEST_COMPILED)
set_target_properties(lifetest_compiled PROPERTIES EXPORT_NAME compiled CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
lifetest_enable_warnings(lifetest_compiled)
