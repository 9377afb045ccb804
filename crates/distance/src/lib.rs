//! Bounds, refutation and proof of the minimum distance of a linear code.
