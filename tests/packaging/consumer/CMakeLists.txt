cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(LIBRARY_FOLDER)
  add_subdirectory(${LIBRARY_FOLDER} lifetest)
elseif(LIBRARY_URL)
  include(FetchContent)
  FetchContent_Declare(lifetest GIT_REPOSITORY ${LIBRARY_URL} GIT_TAG ${LIBRARY_TAG})
  FetchContent_MakeAvailable(lifetest)
else()
  find_package(lifetest 1.0 REQUIRED)
endif()

set(LIBRARY_TARGET lifetest CACHE STRING "lifetest or compiled")
set(PROGRAM main.cpp CACHE STRING "main.cpp or brief.cpp")
add_executable(consumer ${PROGRAM})
target_link_libraries(consumer PRIVATE lifetest::${LIBRARY_TARGET})

include(nothing_leaks.cmake)
