"""Where series come from, and how they are made ready for filtering."""
