"""The widgets and the state of the History page."""
