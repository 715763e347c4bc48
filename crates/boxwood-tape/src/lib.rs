//! Interval evaluation, projection and differentiation of models on flat tapes.
