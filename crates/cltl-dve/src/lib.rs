//! The DVE modelling language as a system for Cost LTL bounds.
