# Defines FLINT::FLINT: FLINT 3, or FLINT 2.9 with the separate Arb, on GMP and MPFR.

find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)
find_library(FLINT_GMP_LIBRARY gmp)
set(flint_parts FLINT_LIBRARY FLINT_GMP_LIBRARY)
if(NOT EXISTS "${FLINT_INCLUDE_DIR}/flint/arb.h")
  find_library(FLINT_ARB_LIBRARY NAMES flint-arb arb)
  list(PREPEND flint_parts FLINT_ARB_LIBRARY)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FLINT REQUIRED_VARS ${flint_parts} FLINT_INCLUDE_DIR)

if(FLINT_FOUND AND NOT TARGET FLINT::FLINT)
  add_library(FLINT::FLINT INTERFACE IMPORTED)
  target_include_directories(FLINT::FLINT INTERFACE ${FLINT_INCLUDE_DIR})
  foreach(part ${flint_parts})
    target_link_libraries(FLINT::FLINT INTERFACE ${${part}})
  endforeach()
endif()
