"""Charts: each a pure function from a frame to a Plotly figure."""
