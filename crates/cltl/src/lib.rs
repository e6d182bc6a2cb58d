//! How long can it take? Exact worst and best counts over all behaviours of a system, in Cost LTL.
