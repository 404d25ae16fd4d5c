# The source folders have no CMakeLists.txt: their build folders would take the paths of the programs.

file(GLOB analyze_sources CONFIGURE_DEPENDS analyze/*.cpp)
if(analyze_sources)
  find_package(CLI11 CONFIG QUIET)
  find_package(nlohmann_json CONFIG QUIET)
  find_package(pugixml CONFIG QUIET)
  # libzip's own CMake package fails where its command-line tools are not installed.
  find_path(LIBZIP_INCLUDE_DIR zip.h)
  find_library(LIBZIP_LIBRARY zip)
  if(NOT CLI11_FOUND OR NOT nlohmann_json_FOUND OR NOT pugixml_FOUND OR NOT LIBZIP_INCLUDE_DIR OR NOT LIBZIP_LIBRARY)
    message(FATAL_ERROR "analyze needs CLI11, nlohmann/json, libzip and pugixml "
                        "(Debian: libcli11-dev nlohmann-json3-dev libzip-dev libpugixml-dev). "
                        "For the library alone, pass -DLIFETEST_BUILD_EXAMPLES=OFF.")
  endif()
  add_library(workbook_libraries INTERFACE)
  target_include_directories(workbook_libraries SYSTEM INTERFACE ${LIBZIP_INCLUDE_DIR})
  target_link_libraries(workbook_libraries INTERFACE ${LIBZIP_LIBRARY} pugixml::pugixml)
  lifetest_add_program(analyze ${analyze_sources})
  target_include_directories(analyze PRIVATE .)
  target_link_libraries(analyze PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json workbook_libraries)
endif()

file(GLOB reproduce_sources CONFIGURE_DEPENDS reproduce/*.cpp)
if(reproduce_sources)
  lifetest_add_program(reproduce ${reproduce_sources})
  target_include_directories(reproduce PRIVATE .)
endif()

add_custom_target(models)
file(GLOB model_sources CONFIGURE_DEPENDS models/*.cpp)
foreach(source IN LISTS model_sources)
  cmake_path(GET source STEM name)
  lifetest_add_program(models_${name} ${source})
  set_target_properties(models_${name} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY models)
  add_dependencies(models models_${name})
endforeach()
