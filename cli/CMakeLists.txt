file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(thom ${sources})
set_target_properties(thom PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(thom PRIVATE thom_api SQLite::SQLite3 edit)
