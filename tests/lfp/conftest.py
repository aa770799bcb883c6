import pytest


@pytest.fixture(scope="session")
def floor(tiny):
    """The tiny plant, with the figures that the shop floor's rules need and no limit on any."""
    box, pallet = tiny.containers
    return tiny.replace(
        containers=[
            box.replace(footprint=0.5, tare=1),
            pallet.replace(footprint=0.9, tare=10, load=3),
        ],
        items=[item.replace(weight=1) for item in tiny.items],
    )
