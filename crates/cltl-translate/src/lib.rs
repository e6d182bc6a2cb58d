//! Translation of Cost LTL and LTL to counter automata.
