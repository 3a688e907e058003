thom_layer(lifting thom_projection)
