thom_layer(tarski thom_lang thom_lifting ${CMAKE_DL_LIBS})
