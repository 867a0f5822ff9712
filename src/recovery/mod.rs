//! What lies beyond panic mode. It runs the parser, which knows nothing of it.
