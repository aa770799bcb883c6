"""What the dashboard and the command line share. Internal: the commands are its interface."""
