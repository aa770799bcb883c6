"""The widgets and the state of the Methods page."""
