add_compile_options(-Os) # little time is spent here, and this compiles sooner
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(thom_cli OBJECT ${sources})
thom_unite(thom_cli)
target_link_libraries(thom_cli PUBLIC thom_api thom_db)

# Loading FLINT means looking up thousands of its own symbols in one library after another, so it comes first.
set(loaded_first ${FLINT_LIBRARY} ${FLINT_ARB_LIBRARY})
# mimalloc replaces malloc by being there. The shortest queries pay a little for it, and all others gain more.
find_library(THOM_MIMALLOC mimalloc)
if(THOM_MIMALLOC AND NOT THOM_SANITIZE)
  list(APPEND loaded_first ${THOM_MIMALLOC})
  set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS THOM_MIMALLOC)
endif()
list(JOIN loaded_first , loaded_first)

function(add_program target folder)
  add_executable(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME thom RUNTIME_OUTPUT_DIRECTORY ${folder})
  target_link_options(${target} PRIVATE LINKER:--no-as-needed,${loaded_first},--as-needed)
  target_link_libraries(${target} PRIVATE thom_cli thom_db) # an archive of SQLite must come after what uses it
endfunction()

# What is installed uses the system's SQLite and libedit, and so gets their security updates.
add_program(thom_installed ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(thom_installed PRIVATE edit)

# Most queries take less time than loading shared libraries does. So the program in the build folder has those two
# linked statically, where they and all that they use come as archives.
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

add_program(thom ${PROJECT_BINARY_DIR})
link_statically_if_possible(sqlite3)
link_statically_if_possible(edit tinfo bsd md)
