"""What the tests and the benchmarks share: a stand-in for the sources, a hosted app, a visitor, a browser."""
