thom_layer(algebra FLINT::FLINT Threads::Threads)
