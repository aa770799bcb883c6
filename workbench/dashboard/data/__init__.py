"""The widgets and the state of the Data page."""
