//! Writes results, a format a module.
