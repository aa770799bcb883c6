"""What a designer would fault at a glance, found from the page's own geometry."""

import re

from lfp import Instance, Scenario
from lfp.instance import Container, Item
from lfp.settings import Settings

_MODELS = (Instance, Container, Item, Scenario, Settings)
_KEYS = {name for model in _MODELS for name in model.model_fields} | {"lead_time", "no_solution"}
RAW = re.compile(
    "|".join(rf"\b{key}\b" for key in sorted(_KEYS) if "_" in key)
    + r"|\\[-_*\[\]#$.()]|\bnan\b|\bNaN\b|:material/"
)

# Each line of text, as far as it shows through the boxes that clip it. Of two lines that cross,
# at least a third of the lower one's height must be covered: line boxes are taller than letters.
_OVERLAPS = """() => {
  const lines = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const away = 'script, style, canvas, .hoverlayer, .modebar, #js-plotly-tester, [role=tooltip]';
  for (let node; (node = walker.nextNode()); ) {
    const owner = node.parentElement, words = node.data.trim();
    if (!words || owner.closest(away)) continue;
    if (!owner.checkVisibility({opacityProperty: true, visibilityProperty: true})) continue;
    const range = document.createRange();
    range.selectNodeContents(node);
    for (let {left, right, top, bottom} of range.getClientRects()) {
      for (let box = owner; box !== document.body; box = box.parentElement) {
        const style = getComputedStyle(box), edge = box.getBoundingClientRect();
        if (style.overflowX !== 'visible' && style.display !== 'contents') {
          left = Math.max(left, edge.left), right = Math.min(right, edge.right);
          top = Math.max(top, edge.top), bottom = Math.min(bottom, edge.bottom);
        }
      }
      const label = owner.closest('text');
      const turn = /rotate\\((-?[\\d.]+)/.exec(label?.getAttribute('transform'));
      const slanted = turn && turn[1] % 90 !== 0 ? label.parentNode.parentNode : null;
      if (right - left > 2 && bottom - top > 2)
        lines.push({words, left, right, top, bottom, slanted, node});
    }
  }
  const found = [];
  lines.sort((a, b) => a.top - b.top).forEach((a, n) => {
    for (let m = n + 1; m < lines.length && lines[m].top < a.bottom; m++) {
      const b = lines[m], lower = Math.min(a.bottom - a.top, b.bottom - b.top);
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - b.top;
      // The upright boxes of one axis' slanted labels cross, though their letters do not.
      if (a.node === b.node || (a.slanted && a.slanted === b.slanted)) continue;
      if (across > 1.5 && down > Math.min(lower / 3, 6)) found.push(`“${a.words}” on “${b.words}”`);
    }
  });
  return found;
}"""
# A grid of data and a block of code scroll within their own frames, by design.
_SIDEWAYS = """() => [document.documentElement, ...document.body.querySelectorAll('*')]
  .filter(box => box.scrollWidth > box.clientWidth + 1 && box.clientWidth > 0)
  .filter(box => !box.closest('[data-testid=stDataFrame], pre, textarea'))
  .filter(box => !box.parentElement || /auto|scroll/.test(getComputedStyle(box).overflowX))
  .map(box => `${box.scrollWidth} pixels in ${box.clientWidth}: ${box.innerText.slice(0, 60)}`)"""
# What is shown, what a screen reader says, and the headings of the grids, which are canvases.
_WORDS = """() => [
  document.body.innerText,
  ...[...document.querySelectorAll('svg text, canvas th')].map(one => one.textContent),
  ...[...document.querySelectorAll('[aria-label], [placeholder]')].map(
    one => one.getAttribute('aria-label') ?? one.getAttribute('placeholder')),
].join('\\n')"""


def faults(page):
    raw = [line[:120] for line in page.evaluate(_WORDS).splitlines() if RAW.search(line)]
    return [
        *(f"overlap: {one}" for one in page.evaluate(_OVERLAPS)),
        *(f"sideways: {one}" for one in page.evaluate(_SIDEWAYS)),
        *(f"raw: {one}" for one in dict.fromkeys(raw)),
    ]
