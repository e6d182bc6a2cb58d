//! Counter automata, guards and the System trait for Cost LTL.
