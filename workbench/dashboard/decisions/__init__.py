"""The answers to a manager's questions, as the Plan, What-if and Fleet pages draw them."""

from workbench.dashboard.decisions.adoption import adopt_button
from workbench.dashboard.decisions.bottlenecks import limit_costs, ways_out
from workbench.dashboard.decisions.notebook import findings
from workbench.dashboard.decisions.risk import risk_figure

__all__ = ["adopt_button", "findings", "limit_costs", "risk_figure", "ways_out"]
