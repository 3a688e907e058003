add_compile_options(-Os) # little time is spent here, and this compiles sooner
thom_layer(api thom_tarski thom_db)
find_path(CAIRO_INCLUDE_DIR cairo/cairo.h REQUIRED) # the library itself is loaded when it is needed
target_include_directories(thom_api SYSTEM PRIVATE ${CAIRO_INCLUDE_DIR}/cairo)
set_source_files_properties(thom.cpp PROPERTIES COMPILE_DEFINITIONS THOM_VERSION="${PROJECT_VERSION}")

# libthom.so, which shows nothing but thom.hpp.
if(NOT SKBUILD)
  add_library(thom_library SHARED thom.cpp compatibility/thom_v0.cpp)
  set_target_properties(thom_library PROPERTIES OUTPUT_NAME thom EXPORT_NAME thom VERSION ${PROJECT_VERSION} SOVERSION 0)
  target_link_libraries(thom_library PRIVATE thom_api)
  target_link_options(thom_library PRIVATE LINKER:--exclude-libs,ALL)
  target_compile_features(thom_library INTERFACE cxx_std_17)
endif()
