cmake_minimum_required(VERSION 3.22)
project(thom VERSION 0.2.0 DESCRIPTION "Quantifier elimination over the reals" LANGUAGES CXX)

option(THOM_TESTS "Build the tests" ON)
option(THOM_STATIC_EXTRAS "Link SQLite and libedit into the program, which then starts sooner" ON)
option(THOM_CHECKED "Check the costly invariants, and the bounds of containers" OFF)
set(THOM_BUNDLED_LIBRARIES "" CACHE STRING "For a wheel: libraries that the program loads when it needs them")
set(THOM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Layers)

find_package(FLINT REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(runtime)
add_subdirectory(algebra)
add_subdirectory(lang)
add_subdirectory(projection)
add_subdirectory(lifting)
add_subdirectory(tarski)
add_subdirectory(db)
add_subdirectory(api)
add_subdirectory(cli)

if(SKBUILD) # by pip: the Python package has the program inside it
  set_target_properties(thom PROPERTIES EXCLUDE_FROM_ALL ON)
  set_target_properties(thom_installed PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
  install(TARGETS thom_installed DESTINATION thom/bin)
  install(FILES ${THOM_BUNDLED_LIBRARIES} DESTINATION thom/lib)
  install(FILES python/_thom_command.py DESTINATION .)
  install(DIRECTORY share/ DESTINATION thom/share)
  return()
endif()

include(Install)

if(THOM_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
