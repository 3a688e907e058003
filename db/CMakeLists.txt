thom_layer(db thom_lang SQLite::SQLite3)
