//! Checks an outcome against its problem, sharing no code with the solvers.
