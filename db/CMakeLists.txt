thom_layer(db thom_lang)
# Programs choose how to link SQLite.
target_include_directories(thom_db SYSTEM PRIVATE ${SQLite3_INCLUDE_DIRS})
