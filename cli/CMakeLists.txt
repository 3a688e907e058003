file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(thom ${sources})
thom_unite(thom)
set_target_properties(thom PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Most queries take less time than loading shared libraries does. So those that few runs need are linked statically,
# where they and all that they use come as archives.
function(link_statically_if_possible library)
  foreach(part ${library} ${ARGN})
    find_library(THOM_ARCHIVE_${part} lib${part}.a)
    if(NOT THOM_ARCHIVE_${part} OR NOT THOM_STATIC_EXTRAS)
      target_link_libraries(thom PRIVATE ${library})
      return()
    endif()
    list(APPEND archives ${THOM_ARCHIVE_${part}})
  endforeach()
  target_link_libraries(thom PRIVATE ${archives})
endfunction()

# Loading FLINT means looking up thousands of its own symbols in one library after another, so it comes first.
set(loaded_first ${FLINT_LIBRARY} ${FLINT_ARB_LIBRARY})
# mimalloc replaces malloc by being there. The shortest queries pay a little for it, and all others gain more.
find_library(THOM_MIMALLOC mimalloc)
if(THOM_MIMALLOC AND NOT THOM_SANITIZE)
  list(APPEND loaded_first ${THOM_MIMALLOC})
  set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS THOM_MIMALLOC)
endif()
list(JOIN loaded_first , loaded_first)
target_link_options(thom PRIVATE LINKER:--no-as-needed,${loaded_first},--as-needed)
target_link_libraries(thom PRIVATE thom_api thom_db)
link_statically_if_possible(sqlite3)
link_statically_if_possible(edit tinfo bsd md)
