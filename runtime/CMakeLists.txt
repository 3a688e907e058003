thom_layer(runtime FLINT::FLINT Threads::Threads)
