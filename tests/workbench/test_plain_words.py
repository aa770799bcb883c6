"""Words that only their author could read stay out of all that users see."""

import ast
import re

from tests.support import ROOT

OBSCURE = re.compile(r"\bthe mend\b|\bgives? way\b|less than nothing|(still|do not) hold\b", re.I)


def sentences(path):
    """Its strings, but for the docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    texts = (node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
    return [node.value for node in texts if isinstance(node.value, str)]


def test_a_plan_fits_its_horizon_and_holds_under_noise_and_nothing_is_mended():
    files = [path for folder in ("pages", "workbench") for path in (ROOT / folder).rglob("*.py")]
    said = [words for path in files for words in sentences(path)]
    assert any("Today's containers do not " in words for words in said)
    assert [words for words in said if OBSCURE.search(words)] == []
