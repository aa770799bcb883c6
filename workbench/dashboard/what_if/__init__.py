"""The widgets and the state of the What-if page."""
