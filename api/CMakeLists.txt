thom_layer(api thom_tarski thom_db)
set_source_files_properties(thom.cpp PROPERTIES COMPILE_DEFINITIONS THOM_VERSION="${PROJECT_VERSION}")
