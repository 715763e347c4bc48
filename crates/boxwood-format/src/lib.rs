//! Readers for the Minibex and RealPaver modelling languages.
