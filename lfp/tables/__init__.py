"""A checked plan as frames, for pages, charts and exports."""
