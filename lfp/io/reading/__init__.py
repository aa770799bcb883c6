"""From sheets of cells to a plant: every sheet, column and row is used, left out or asked about.

`reader.read` runs five stages, each in a folder: `tables`, `columns`, `cells`, `periods`, `plant`.
A stage adds to what the earlier ones settled, and changes none of it. Beneath them lie `parsing`
and `report`.
"""
