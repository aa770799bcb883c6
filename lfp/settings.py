"""How to solve: the method, its model and solver, and their parameters."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from lfp.errors import InputError
from lfp.rules import in_force
from lfp.scenario import Scenario
from lfp.validation import Count, Flag, Frozen, Positive, Share

MethodName = Literal["auto", "mip", "cuts", "grasp", "lb", "lb-fix", "lb-grasp"]
ModelName = Literal["mod1", "mod2", "mod3", "mod4", "mod5", "strong", "assignment"]
SolverName = Literal["highs", "glpk"]
METHODS: tuple[str, ...] = get_args(MethodName)
MODELS: tuple[str, ...] = get_args(ModelName)
SOLVERS: tuple[str, ...] = get_args(SolverName)
_AtLeastOne = Annotated[Count, Field(ge=1)]

METHOD_NAMES = {
    "lb": "local branching",
    "lb-fix": "local branching, part fixed",
    "lb-grasp": "local branching from GRASP",
}

# Seconds in all, and for one node, in the published local branching runs.
_PUBLISHED_TIMES = {"lb": (7200, 300), "lb-fix": (400, 60), "lb-grasp": (400, 60)}


class Settings(Frozen):
    """The descriptions are the help of the command line and of the Methods page."""

    method: MethodName = Field("auto", description="The algorithm.")
    model: ModelName | None = Field(None, description="The model of mip and local branching.")
    solver: SolverName = Field("highs", description="The solver under the method.")
    relax: Flag = Field(False, description="Solve only the linear relaxation.")
    time_limit: Positive = Field(30.0, description="Seconds for the whole method.")
    gap: Share = Field(0.0, description="Stop once (cost - bound) / cost is this small.")
    seed: Count = Field(0, description="The seed of every random choice.")
    threads: Annotated[_AtLeastOne, Field(le=256)] = Field(1, description="Threads for HiGHS.")

    iterations: _AtLeastOne = Field(500, description="GRASP: plans to build and improve.")
    candidates: _AtLeastOne = Field(8, description="GRASP: cheapest choices to pick among.")
    elite_size: _AtLeastOne = Field(5, description="GRASP: plans in the elite set.")
    elite_distance: Share = Field(0.1, description="GRASP: share of parts that must differ.")

    radius: _AtLeastOne = Field(5, description="Local branching: parts that may change type.")
    node_time: Positive | None = Field(
        None, description="Local branching: seconds a node. Empty scales with the time limit."
    )
    diversifications: Count = Field(20, description="Local branching: strong diversifications.")
    fix_share: Share = Field(0.4, description="lb-fix: share of the positive x to fix.")
    start: Literal["solver", "grasp"] = Field("solver", description="lb-fix: the start plan.")
    pairs: Literal["best", "distant", "all"] = Field(
        "best", description="lb-grasp: the two best elite plans, the most distant, or every pair."
    )
    pair_time: Positive | None = Field(
        None, description="lb-grasp: seconds a pair. Empty shares out the time limit."
    )
    release_share: Annotated[Share, Field(gt=0)] = Field(
        0.1, description="lb-grasp: share of the parts freed after a failure."
    )

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if self.method == "auto" and self.model:
            vars(self)["method"] = "mip"  # naming a model asks for that model
        if self.method == "grasp" and self.model:
            raise InputError("grasp uses no model. Leave the model out, or use mip.")
        if self.method == "cuts" and self.model not in (None, "mod4"):
            raise InputError(f"cuts works on mod4 alone. Use mip for {self.model}.")
        if self.relax and self.method not in ("auto", "mip", "cuts"):
            raise InputError(f"{self.method} has no linear relaxation. Use mip or cuts to relax.")
        if self.model is None and self.method not in ("auto", "grasp"):
            vars(self)["model"] = "mod4" if self.method == "cuts" else "mod3"
        return self

    @classmethod
    def published(cls, method: str) -> dict[str, Any]:
        """The published values that are not the defaults already."""
        total, node = _PUBLISHED_TIMES.get(method, (7200, None))
        if method == "lb-grasp":  # ten pairs at most, and GRASP before them
            return {"time_limit": 11 * total, "node_time": node, "pair_time": total}
        return {"time_limit": total, "node_time": node}

    @property
    def node_seconds(self) -> float:
        """The published share of the time limit, unless a node time was given."""
        total, node = _PUBLISHED_TIMES[self.method]
        return self.node_time or max(0.5, self.time_limit * node / total)

    @property
    def label(self) -> str:
        """A short name for legends and tables."""
        words = [str(self.model if self.method == "mip" else self.method)]
        if self.method.startswith("lb") and self.model != "mod3":
            words.append(f"on {self.model}")
        words += ["(GLPK)" if self.solver == "glpk" else "", "relaxed" if self.relax else ""]
        return " ".join(word for word in words if word)

    @property
    def title(self) -> str:
        """The label with its method spelled out, for pages."""
        return self.label.replace(self.method, METHOD_NAMES.get(self.method, self.method), 1)

    def check_against(self, scenario: Scenario) -> None:
        """Refuse a policy that this method would have to ignore."""
        if scenario.long_run and (self.method != "auto" or self.relax):
            raise InputError(
                f"{self.label} cannot honour long_run, because it plans the horizon alone. "
                "Use auto, with no model and no relaxation, or leave long_run out."
            )
        uses_grasp = "grasp" in self.method or (self.method, self.start) == ("lb-fix", "grasp")
        keys = [rule.name for rule in in_force(scenario) if rule.limits_deliveries(scenario)]
        if keys and (uses_grasp or self.model == "assignment"):
            raise InputError(
                f"{self.label} cannot honour {' or '.join(keys)}, because it plans each part's "
                "deliveries apart from the others. Use auto, cuts, or mip or lb on strong or mod1 "
                "to mod5."
            )
