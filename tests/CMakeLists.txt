find_package(GTest REQUIRED)
include(GoogleTest)

# Tests are compiled without optimisation, which they do not need and which would double the time of a build.
add_compile_options(-O0)

# Each folder named after a layer becomes the program LAYER_tests.
foreach(layer runtime algebra lang projection lifting tarski db api)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE thom_${layer} thom_lang GTest::gtest_main)
  thom_unite(${layer}_tests)
  gtest_discover_tests(${layer}_tests DISCOVERY_MODE PRE_TEST)
endforeach()
target_link_options(algebra_tests PRIVATE LINKER:--wrap=fmpz_mpoly_factor)
