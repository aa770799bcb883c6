"""A visit's case as an address's query, so that a reload, Back and a copied link all keep it.

`plant` is the start of a digest. `for` is the switch, where it is not as the plant opens. `case`
is the rest, as JSON, compressed with zlib and written in URL-safe Base64.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

from pydantic import Field

from lfp import InputError, Scenario
from lfp.io import json_text
from lfp.scenario import LongRun
from lfp.validation import Amount, ByName, Flag, Frozen, FrozenDict
from workbench.dashboard.visit import Visit, opening

KEYS = ("plant", "for", "case")
LONGEST = 6_000  # letters of a case: proxies commonly refuse a request line past 8 kB
TOO_LONG = "too-long"
_LARGEST = 2**21  # bytes, unpacked
_SWITCH = {"long-run": True, "horizon": False}
_DAMAGED = "This address is damaged, perhaps cut short, so its what-if could not be read."


class _Case(Frozen):
    scenario: Scenario = Scenario()  # without its long run
    run: LongRun = LongRun()
    assumed: ByName[Amount] = Field(default_factory=FrozenDict)
    aside: Flag = False


def query(visit: Visit) -> dict[str, str]:
    found, is_long_run = {"plant": visit.plant.digest[:8]}, bool(visit.scenario.long_run)
    if is_long_run != bool(opening(visit.plant).long_run):
        found["for"] = "long-run" if is_long_run else "horizon"
    scenario = visit.scenario.to_dict()
    scenario.pop("long_run", None)
    case = {
        "scenario": scenario if len(scenario) > 1 else None,
        "run": visit.run.to_dict(),
        "assumed": visit.assumed,
        "aside": not visit.applies_what_if,
    }
    if case := {key: value for key, value in case.items() if value}:
        text = json.dumps(case, separators=(",", ":")).encode()
        packed = base64.urlsafe_b64encode(zlib.compress(text)).decode().rstrip("=")
        found["case"] = packed if len(packed) <= LONGEST and len(text) < _LARGEST else TOO_LONG
    return found


def follow(visit: Visit, found: Mapping[str, str]) -> None:
    """Go to the case of a query. What cannot be followed raises `InputError`, and is left."""
    if wanted := found.get("plant"):
        if not (digest := next((d for d in visit.titles if d.startswith(wanted)), None)):
            raise InputError(
                "The plant of this address is not in this history. Upload it on the Data page."
            )
        visit.choose(digest)
    if (switch := found.get("for")) and switch not in _SWITCH:
        raise InputError(_DAMAGED)
    visit.plan_for(long_run=_SWITCH.get(switch or "", bool(opening(visit.plant).long_run)))
    case, is_long_run = _read(found.get("case", "")), bool(visit.scenario.long_run)
    try:
        visit.adopt(case.scenario.replace(long_run=case.run))
    except InputError as error:
        raise InputError(f"The what-if of this address does not suit the plant. {error}") from None
    visit.plan_for(long_run=is_long_run)
    visit.assumed.clear()
    visit.assumed.update(case.assumed)
    visit.applies_what_if = not case.aside


def _read(packed: str) -> _Case:
    if packed == TOO_LONG or len(packed) > LONGEST:
        raise InputError(
            "The what-if was too long for an address. If it was saved, open it on What-if, "
            "under Saved and files."
        )
    try:
        return _Case.from_dict(_unpacked(packed) if packed else {})
    except (ValueError, zlib.error, InputError):
        raise InputError(f"{_DAMAGED} Copy the whole link again.") from None


def _unpacked(packed: str) -> Any:
    stream = zlib.decompressobj()
    text = stream.decompress(base64.urlsafe_b64decode(packed + "=="), _LARGEST)
    if not stream.eof:  # the checksum comes last
        raise ValueError("cut short")
    return json_text.parse(text.decode())
