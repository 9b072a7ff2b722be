"""One module for each topic of docs/benchmarks.md."""
