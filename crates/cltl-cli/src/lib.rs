//! The cltl command: exact Cost LTL bounds of DVE and HOA models.
