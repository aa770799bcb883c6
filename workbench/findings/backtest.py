"""What containers chosen on the earlier periods did on the later ones."""

from lfp import Instance, Scenario
from lfp.analysis.risk.backtest import Backtest
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Finding


def _span(periods: tuple[str, ...]) -> str:
    return f"{periods[0]} to {periods[-1]}"


def backtest(plant: Instance, scenario: Scenario, found: Backtest) -> Finding:
    title, context, later = "The backtest", phrases.context(scenario), len(found.later)
    if found.holds is None:
        verdict, reasons = phrases.no_plan(found.result)
        sentence = f"On {_span(found.earlier)} alone: {phrases.lower(verdict)}"
        return Finding("backtest", title, sentence, reasons, context=context)
    sentence = (
        f"Containers chosen on the first {len(found.earlier):,} periods were short in "
        f"{round(later * (1 - found.holds)):,} of the {later:,} that followed"
    )
    if found.today_holds is not None:
        sentence += f", and today's in {round(later * (1 - found.today_holds)):,}"
    if found.promised is not None and found.saving is not None:
        promised, real = (phrases.money(plant, abs(n)) for n in (found.promised, found.saving))
        sentence += (
            f". They were to {'save' if found.promised >= 0 else 'cost an extra'} {promised} a "
            f"period, and {'saved' if found.saving >= 0 else 'cost an extra'} {real}"
        )
    chosen = "the long run" if scenario.long_run else "those periods alone"
    details = [
        f"They were chosen for {chosen}, on the demand of {_span(found.earlier)}, and replayed on "
        f"that of {_span(found.later)}. A period is short if any limit is passed in it."
    ]
    if found.moved is not None:
        details.append(f"They repack {wording.count(found.moved, 'part')}.")
    return Finding("backtest", title, f"{sentence}.", tuple(details), context=context)
