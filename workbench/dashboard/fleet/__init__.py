"""The widgets and the state of the Fleet page."""
