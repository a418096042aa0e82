"""Tables to series."""
