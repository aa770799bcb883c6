"""What a plant's export seldom says: its parts' other containers."""

import math

import numpy as np

from lfp.decimals import Array
from lfp.io.reading.report import count
from lfp.io.recipe import Alternatives


def alternatives(
    known: dict[str, Array],
    today: Array,
    pair_part: Array,
    pair_container: Array,
    wish: Alternatives,
) -> list[tuple[int, int, float]]:
    """(part, container, capacity): the commonest types of about the volume of each part's own.

    `today` is each part's pair. A piece takes the room that it takes today.
    """
    volume, own = known["volume"], pair_container[today]
    order = np.argsort(-np.bincount(own, minlength=len(volume)), kind="stable")
    near = {}
    for k in set(own.tolist()):
        ratio = volume[order] / volume[k]
        near[k] = order[(ratio >= wish.smallest) & (ratio <= wish.largest)].tolist()
    given = set(zip(pair_part.tolist(), pair_container.tolist(), strict=True))
    room = (known["max_weight"] - np.nan_to_num(known["tare"])).tolist()
    inside = np.sort([known[side] for side in ("length", "width", "height")], axis=0).T
    pieces = np.sort([known[f"part_{side}"] for side in ("length", "width", "height")], axis=0).T
    has_size = np.isfinite(pieces).all(axis=1).tolist()
    found, volumes = [], volume.tolist()
    parts = zip(
        own.tolist(), known["capacity"][today].tolist(), known["weight"].tolist(), strict=True
    )
    for i, (now, capacity, weight) in enumerate(parts):
        step = 100 if capacity <= 1 or capacity % 1 else 1  # a "piece" may be a box
        left = wish.most
        for k in near[now]:
            if (i, k) in given or (has_size[i] and (pieces[i] > inside[k]).any()):
                continue
            most = capacity * wish.fill_rate * volumes[k] / volumes[now]
            if weight > 0 and room[k] / weight < most:
                most = room[k] / weight
            if (most := math.floor(most * step + 1e-9) / step) > 0:
                found.append((i, k, most))
                if not (left := left - 1):
                    break
    return found


def on_alternatives(found: list[tuple[int, int, float]]) -> str:
    parts = count(len({part for part, _, _ in found}), "part")
    more = count(len(found), "alternative")
    return f"Estimated {more} for {parts} by volume. Pack one before you rely on it."
