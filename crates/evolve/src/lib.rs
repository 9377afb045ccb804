//! A generic, reproducible genetic algorithm.
