//! A streaming reader and a writer for HOA automata, with counters.
