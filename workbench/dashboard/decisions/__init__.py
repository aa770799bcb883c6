"""The answers to a manager's questions, as the Plan, What-if and Fleet pages draw them."""

from workbench.dashboard.decisions.adoption import adopt_button
from workbench.dashboard.decisions.bottlenecks import limit_costs, ways_out
from workbench.dashboard.decisions.notebook import findings

__all__ = ["adopt_button", "findings", "limit_costs", "ways_out"]
