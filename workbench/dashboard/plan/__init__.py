"""The widgets and the state of the Plan page."""
