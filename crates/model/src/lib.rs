//! A transformer that predicts the minimum distance of a linear code.
