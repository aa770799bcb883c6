"""The Pyomo models: named rows, and the models composed from them."""
