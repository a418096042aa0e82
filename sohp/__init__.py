"""Split an economic or market series into trend and cycle."""
