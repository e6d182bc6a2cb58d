//! Stateright models as systems for Cost LTL bounds.
