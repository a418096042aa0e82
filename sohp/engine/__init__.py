"""The numerical core: arrays in, arrays out. docs/methods.md derives every recursion used here."""
