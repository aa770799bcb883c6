"""What a decision's command does: call its function once, or in the few steps that follow."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import lfp
from workbench.cli.inquiry import Inquiry
from workbench.findings import changes as about_changes
from workbench.findings import purchases
from workbench.findings import risk as about_risk


def once(ask: Inquiry, **options: Any) -> None:
    found = ask.work(ask.decision.analysis, **options)
    ask.answer(found, [ask.worded(found)])


def buy(ask: Inquiry, curve: bool, **terms: Any) -> None:
    found = ask.work(lfp.buy, **terms)
    if not curve:
        ask.answer(found, [ask.worded(found)])
    terms.pop("budget", None)
    points = ask.work(lfp.budget_curve, base=found.base, best=found, **terms)
    findings = [ask.worded(found), purchases.budgets(ask.plant, ask.scenario, points)]
    ask.answer(found, findings, found.to_dict() | {"curve": [one.to_dict() for one in points]})


def risk(ask: Inquiry, target: float | None = None, **noise: Any) -> None:
    reached = None if target is None else ask.work(lfp.reach_target, target=target, **noise)
    found = reached.now if reached else ask.work(lfp.risk, **noise)
    record, findings = found.to_dict(), [ask.worded(found)]
    if reached and found.result.plan:
        record |= {key: value for key, value in reached.to_dict().items() if key != "now"}
        findings.append(about_risk.target(ask.plant, ask.scenario, reached))
    ask.answer(found, findings, record)


def changes(
    ask: Inquiry, mend: bool, no_save: bool, count: int | None = None, adopt: Path | None = None
) -> None:
    plant, given = ask.plant, ask.scenario
    if mend and count is not None:
        raise lfp.InputError("Give --count or --mend, not both.")
    if not mend and count is None:
        if adopt:
            raise lfp.InputError("--adopt needs a list of changes: add --count N or --mend.")
        curve = ask.work(lfp.change_curve)
        record = {"curve": [one.to_dict() for one in curve]}
        ask.answer(curve[-1], [about_changes.curve(plant, given, curve)], record)
    found = ask.work(lfp.fewest_changes) if mend else ask.work(lfp.first_changes, count=count)
    findings = [about_changes.standing(plant, given, found) if mend else ask.worded(found)]
    if adopt and found.result.plan:
        new = ask.adopt(found.result, adopt, save=not no_save)
        saving = found.saving if found.today_holds else None
        adopted = about_changes.adopted(plant, new, given, saving, yearly=found.yearly_saving)
        findings.append(replace(adopted, rows=()))
    ask.answer(found, findings)
