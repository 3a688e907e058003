thom_layer(projection thom_algebra)
