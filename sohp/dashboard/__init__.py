"""The Dash page and the routes beside it."""
