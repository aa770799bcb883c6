"""What only the pages use: what they share, and a folder of widgets for each."""
