//! Generating, storing, splitting and balancing codes labelled with their distance.
