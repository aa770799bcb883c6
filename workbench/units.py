"""What a plant's quantities count: pieces, or, in a list of containers, loads of today's."""

from lfp import Instance


def counts_loads(plant: Instance) -> bool:
    """Whether every capacity that is known is 1, so that a piece is a full container."""
    known = plant.arrays.capacity.floats()[~plant.arrays.estimated]
    return bool(len(known) and (known == 1).all())


def quantity(plant: Instance) -> str:
    return "Loads of today's container" if counts_loads(plant) else "Pieces"


def capacity(plant: Instance) -> str:
    """The heading of what a container holds."""
    return "Size, against today's container" if counts_loads(plant) else "Pieces"
