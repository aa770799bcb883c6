"""A plant's deletion in words, for the command and the dialog alike."""

from lfp.errors import listing, quote
from store.deletion import Deletion
from workbench.wording import count

_KINDS = {
    "runs": ("run", "runs"),
    "groups": ("sweep, race or study", "sweeps, races or studies"),
    "scenarios": ("saved scenario", "saved scenarios"),
    "files": ("uploaded file", "uploaded files"),
    "receipts": ("receipt", "receipts"),
    "recipes": ("recipe", "recipes"),
    "adoptions": ("adoption", "adoptions"),
}


def what_goes(doomed: Deletion) -> list[str]:
    lines = []
    for name in doomed.names:
        own = [plant for plant in doomed.versions if plant.name == name]
        days = " to ".join(dict.fromkeys(f"{own[n].created:%Y-%m-%d}" for n in (-1, 0)))
        sizes = sorted({plant.parts for plant in own})
        parts = f"{sizes[0]:,} to " * (len(sizes) > 1) + count(sizes[-1], "part")
        lines.append(f"{quote(name)} will go: {count(len(own), 'version')} of {parts}, {days}.")
    kept_with_it = [
        f"{rows:,} {nouns[rows > 1]}"
        for table, nouns in _KINDS.items()
        if (rows := doomed.rows[table])
    ]
    lines += [f"With it will go: {'; '.join(kept_with_it)}."] if kept_with_it else []
    return lines + ["Runs that are still at work will be stopped first."] * bool(doomed.at_work)


def what_stays(doomed: Deletion) -> list[str]:
    """Wherever its data can still be found."""
    lines = [f"This backup still has it: {path}" for path in doomed.backups.holding]
    lines += [
        f"This backup is not where it was saved, and may still have it: {path}"
        for path in doomed.backups.unseen
    ]
    if doomed.alike:
        names = listing(map(quote, doomed.alike))
        lines.append(f"These have mostly the same parts under another name, and stay: {names}.")
    return [
        *lines,
        "Your own files stay, and so does any backup that was copied, or saved by lfp 1.0 or from "
        "a read-only folder: lfp has no record of those.",
    ]
