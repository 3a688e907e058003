# A project of its own, which scripts/fuzz builds with Clang. It compiles only the layers that read.
cmake_minimum_required(VERSION 3.22)
project(thom_fuzz LANGUAGES CXX)

cmake_path(SET root NORMALIZE ${CMAKE_CURRENT_SOURCE_DIR}/../..)
list(APPEND CMAKE_MODULE_PATH ${root}/cmake)
set(THOM_SANITIZE address,undefined,fuzzer-no-link)
include(Layers)
find_package(FLINT REQUIRED)
find_package(Threads REQUIRED)
include_directories(${root})

add_subdirectory(${root}/runtime runtime)
add_subdirectory(${root}/algebra algebra)
add_subdirectory(${root}/lang lang)

function(thom_fuzzer name)
  add_executable(fuzz_${name} ${ARGN})
  target_link_libraries(fuzz_${name} PRIVATE thom_lang)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

foreach(syntax thom smtlib qepcad mathematica)
  thom_fuzzer(${syntax} reader.cpp)
  target_compile_definitions(fuzz_${syntax} PRIVATE THOM_SYNTAX=${syntax})
endforeach()
thom_fuzzer(certificate certificate.cpp ${root}/api/output/certificate_file.cpp ${root}/api/output/json.cpp
            ${root}/tarski/certificate/verify.cpp)
