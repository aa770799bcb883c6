"""Small functions over `solve`, a folder for each question."""
