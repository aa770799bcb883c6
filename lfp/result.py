"""What a solve returns."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from lfp.plan import PlanRow

Status = Literal["optimal", "feasible", "infeasible", "no_solution", "relaxed"]


@dataclass(frozen=True)
class TracePoint:
    """The best cost and bound at a moment. `event` describes a node or a round of cuts."""

    seconds: float
    cost: float | None
    bound: float | None
    event: dict[str, Any] = field(default_factory=dict)


def relative_gap(cost: float | None, bound: float | None) -> float | None:
    if cost is None or bound is None:
        return None
    return (cost - bound) / cost if cost > 0 else 0.0


@dataclass(frozen=True)
class Result:
    """What is unknown is None. `details` holds what only some methods report."""

    status: Status
    cost: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    plan: tuple[PlanRow, ...] | None = None
    breakdown: dict[str, float] | None = None
    rented: dict[str, int] = field(default_factory=dict)
    shortfall: dict[str, int] = field(default_factory=dict)
    reasons: tuple[str, ...] = ()
    trace: tuple[TracePoint, ...] = ()
    details: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()  # why the floor may not be able to carry the plan out

    @property
    def gap(self) -> float | None:
        return relative_gap(self.cost, self.bound)

    @property
    def proven(self) -> bool:
        """Whether more time could not change the status."""
        return self.status in ("optimal", "infeasible")

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        head = {"status": self.status, "cost": self.cost, "bound": self.bound, "gap": self.gap}
        data = head | {one.name: getattr(self, one.name) for one in fields(self)}
        if self.plan is not None:
            data["plan"] = [vars(row) | {"deliveries": list(row.deliveries)} for row in self.plan]
        data["reasons"], data["warnings"] = list(self.reasons), list(self.warnings)
        data["trace"] = [
            {"seconds": p.seconds, "cost": p.cost, "bound": p.bound, **p.event} for p in self.trace
        ]
        return data

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Result":
        values = {one.name: data[one.name] for one in fields(cls) if one.name in data}
        if data.get("plan") is not None:
            values["plan"] = tuple(
                PlanRow(row["item"], row["container"], tuple(row["deliveries"]))
                for row in data["plan"]
            )
        for name in ("reasons", "warnings"):
            values[name] = tuple(data.get(name, ()))
        values["trace"] = tuple(
            TracePoint(point.pop("seconds"), point.pop("cost"), point.pop("bound"), point)
            for point in map(dict, data.get("trace", ()))
        )
        return cls(**values)
