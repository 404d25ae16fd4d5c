# Builds for Windows on Debian, and runs the programs under wine.

set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)

# The host's header-only packages serve, but its C library must stay out of sight. Since the folder of links ends in
# usr/include, CMake leaves out the /usr/include that those packages name.
set(linked_headers ${CMAKE_BINARY_DIR}/host/usr/include)
file(MAKE_DIRECTORY ${linked_headers})
foreach(package boost catch2 CLI nlohmann)
  file(CREATE_LINK /usr/include/${package} ${linked_headers}/${package} SYMBOLIC)
endforeach()
set(CMAKE_CXX_FLAGS_INIT "-isystem \"${linked_headers}\"")
file(GLOB CMAKE_PREFIX_PATH /usr/lib/*/cmake /usr/lib/cmake /usr/share/cmake)
set(CMAKE_DISABLE_FIND_PACKAGE_pugixml ON)
