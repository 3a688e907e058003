# Compiler settings, and the function that turns a folder into a library.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions stay on: an internal error is better than a wrong answer.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wno-sign-compare -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-restrict) # false alarms in std::string, GCC bug 105329
  # The compiler collects its garbage only above 600 MB, which saves a tenth of its time.
  add_compile_options("SHELL:--param ggc-min-heapsize=600000")
endif()

if(THOM_SANITIZE)
  add_compile_options(-fsanitize=${THOM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
  add_link_options(-fsanitize=${THOM_SANITIZE})
endif()

if(THOM_CHECKED)
  add_compile_definitions(THOM_CHECKED _GLIBCXX_ASSERTIONS)
endif()

# With relative paths, ccache shares objects between build folders and checkouts.
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH source_root)
add_compile_options(-fmacro-prefix-map=${source_root}/=)
find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${source_root} ${CCACHE})
endif()

# Most of the compiler's time goes into the same standard headers and templates, again and again. So the files of a
# folder are compiled together, a few at a time, and their private names must differ.
option(THOM_UNITY "Compile the files of a folder together" ON)
function(thom_unite target)
  set(files_in_a_unit 8)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(RELATIVE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "in_${folder}" folder)
    list(LENGTH ${folder} earlier)
    list(APPEND ${folder} ${source})
    math(EXPR unit "${earlier} / ${files_in_a_unit}")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${unit})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${THOM_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# thom_layer(NAME LIBRARY...): the sources below this folder become thom_NAME, which uses the libraries.
function(thom_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(thom_${name} STATIC ${sources})
  target_include_directories(thom_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(thom_${name} PUBLIC ${ARGN})
  thom_unite(thom_${name})
endfunction()
