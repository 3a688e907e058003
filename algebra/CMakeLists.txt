thom_layer(algebra thom_runtime)
