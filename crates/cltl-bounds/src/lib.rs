//! Exact sup and inf bounds of Cost LTL formulas over a system, with witnesses.
