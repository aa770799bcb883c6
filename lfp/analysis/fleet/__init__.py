"""How many containers are needed, and which to buy."""
