//! Cost LTL formulas: syntax, duality, unfolding and exact values on lasso words.
