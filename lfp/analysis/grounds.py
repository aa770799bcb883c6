"""What a piece of advice rests on that nobody has measured."""

from lfp.instance import Instance
from lfp.result import Result


def estimated_parts(instance: Instance, result: Result) -> int:
    """Those that the plan puts in a container whose capacity is only an estimate."""
    items, index = instance.items, instance.part_index
    rows = result.plan or ()
    return sum(items[index[row.item]].packaging[row.container].estimated for row in rows)


def rests_on(instance: Instance, result: Result) -> str:
    """A sentence, or nothing."""
    guessed = estimated_parts(instance, result)
    grounds = [f"an estimated capacity for {guessed:,} part{'s' * (guessed > 1)}"] * bool(guessed)
    grounds += ["a fleet that was assumed, not counted"] * instance.fleet_assumed
    return f"This rests on {', and on '.join(grounds)}." if grounds and result.plan else ""
