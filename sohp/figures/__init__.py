"""Pure functions from an analysis to a plotly figure, as plain dicts, which are far quicker to build."""
