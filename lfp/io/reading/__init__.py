"""From sheets of cells to a plant: every sheet, column and row is used, left out or asked about.

`reader.read` runs the steps in order. `account.Reading` is what comes of them.
"""
