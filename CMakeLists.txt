cmake_minimum_required(VERSION 3.22)
project(thom VERSION 0.1.0 DESCRIPTION "Quantifier elimination over the reals" LANGUAGES CXX)

option(THOM_TESTS "Build the tests" ON)
option(THOM_STATIC_EXTRAS "Link SQLite and libedit into the program, which then starts sooner" ON)
option(THOM_CHECKED "Check the costly invariants, and the bounds of containers" OFF)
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

if(SKBUILD) # by pip
  add_subdirectory(python)
  return()
endif()

add_subdirectory(cli)
include(Install)

if(THOM_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
