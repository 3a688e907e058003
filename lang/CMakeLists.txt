thom_layer(lang thom_algebra)
