"""The rules that a plan obeys, one a file. The methods know them only through `Rule`."""

from lfp.rules.base import Rule
from lfp.rules.changes import MaxChanges
from lfp.rules.closed import ClosedPeriods
from lfp.rules.estimates import Estimates
from lfp.rules.fleet import Fleet
from lfp.rules.load import MaxLoad
from lfp.rules.max_stock import MaxStock
from lfp.rules.pins import Ban, Pin
from lfp.rules.space import Space
from lfp.rules.trips import MaxTrips
from lfp.rules.weight import MaxWeight

FLEET, SPACE = Fleet(), Space()
# Where rules conflict, the way out keeps those that stand first.
RULES: list[Rule] = [
    FLEET,
    MaxWeight(),
    MaxStock(),
    ClosedPeriods(),
    Ban(),
    Pin(),
    Estimates(),
    SPACE,
    MaxChanges(),
    MaxLoad(),
    MaxTrips(),
]
