thom_layer(tarski thom_lang thom_lifting)
