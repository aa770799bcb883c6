"""What a header says of a bill of materials or a build plan. The cells have the last word."""

import re
from functools import lru_cache

from lfp.io import units
from lfp.io.reading.parsing import headers

_PRODUCT = (
    "products?|models?|vehicles?|veh|cars?|variants?|family|parent|assembly|assy|finished goods?|"
    "fg|end item|top level|header material|bom|modell|fahrzeuge?|fzg|produkte?|variante|baureihe|"
    "erzeugnis(?:se)?|baugruppe|kopfmaterial|modelo|produtos?|productos?|veiculos?|vehiculos?|"
    "modele|produits?|vehicules?|modello|prodott[oi]|veicol[oi]|車種|车型|製品"
)
_COMPONENT = "(?:bom lines? )?components?|child|komponente|componente|composant"
_NAMING = "id|no|nr|num|number|nummer|code|name|item|part|material|type|typ|family|variant"
_AMOUNT = (
    "qty|quantity|usage|use|pcs|pieces|parts|units|menge|stuck|stk|teile|anzahl|bedarf|"
    "quantidade|qtd|qtde|cantidad|cant|consumo|pecas|piezas|quantite|qte|quantita|pezzi"
)
_PER = "per|pro|je|por|par"
_TIME = "day|week|month|shift|hour|period|tag|woche|monat|schicht|dia|semana|mes|jour|semaine"
_BUILT = (
    "builds?|built|production|produce|produced|volumes?|output|vehicles|cars|jobs|stuckzahl|"
    "stueckzahl|produktion|produktionsmenge|programm|bauprogramm|fahrzeuge|producao|produccion|"
    "veiculos|vehiculos|vehicules|produzione|cadence|台数|生産台数|产量"
)
_BESIDE = (
    f"{_PER}|{_TIME}|{_AMOUNT}|a|to|of|daily|weekly|monthly|planned|plan|rate|total|number|no|"
    "scheduled|schedule|diaria|diario|vehicle|product|line"
)
_ONE = rf"(?:(?:{_PRODUCT}|unit|each|piece|cab|set|einheit|unidade?|unite)\b)"
_USAGE = rf"(?:{_AMOUNT})(?: (?:{_PER}))? {_ONE}|(?:{_AMOUNT}) per|qpv|qpa|qpu"
_ROLES = {
    "base_quantity": "base (?:qty|quantity)|basismenge|quantidade base|cantidad base",
    "usage": (
        rf"{_USAGE}|(?:{_PER}) {_ONE}|"
        rf"(?:bom|bom lines?|components?|comp) (?:{_AMOUNT})(?: per)?|"
        "usage (?:qty|factor|quantity)|coefficient|coeficiente|einbaumenge|verbaumenge|"
        "komponentenmenge|員数"
    ),
    "take_rate": (
        r"(?:(?:option|install|installation|fitment|fit|take|penetration|usage) rate|take|"
        r"penetration|(?:(?:model|product) )?(?:mix|share)|einbaurate|verbaurate|verbauquote|"
        r"ausstattungsrate|anteil|taux de monte)(?: (?:pct|percent|in))?"
    ),
    "level": "(?:(?:bom|explosion|indent) )?(?:level|lvl|lv)|(?:auflosungs)?stufe|nivel|niveau",
    "option": rf"(?:option|feature|ausstattung|opcao|opcion)(?: (?:{_NAMING}))?|pr (?:nr|nummer)",
    "build": rf"(?:(?:{_BESIDE}) )*(?:{_BUILT})(?: (?:{_BESIDE}|{_BUILT}))*|units (?:per )?day",
    "product": rf"(?:{_PRODUCT})(?: (?:{_PRODUCT}|{_NAMING})){{0,2}}",
    "part": rf"(?:{_COMPONENT})(?: (?:{_NAMING})){{0,2}}",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
_PREFIX = re.compile(rf"{_USAGE}|{_AMOUNT}|{_PER}|(?:{_AMOUNT}) (?:{_PER})")
_WORD = re.compile(r"[^\W_]+")


@lru_cache(maxsize=8192)
def role(header: str) -> str | None:
    """Of the whole header, less its brackets, or of one half of "Quantity / Menge"."""
    bare = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", header[:120])
    for text in (bare, *(bare.split(" / ") if " / " in bare else ())):
        words = " ".join(headers.words(text))
        if found := next((r for r, pattern in _PATTERNS.items() if pattern.fullmatch(words)), None):
            return found
    return None


def means_all(text: str) -> bool:
    """In a bill's column of products."""
    return bool(re.fullmatch(r"\*|(?:all|alle|tod[oa]s|tous|tutti|common)(?: \w+)?", text))


def names_an_order(header: str) -> bool:
    """Whether a build plan's ids are not named as products: "VIN", "Order", "Vehicle no"."""
    words = set(headers.words(header))
    is_one = words & {"vehicle", "car", "fahrzeug"} and words & {"id", "no", "nr", "number"}
    return bool(is_one) or not (role(header) or headers.meaning(header).role)


def rate(header: str) -> units.Unit | None:
    """Of "Vehicles per day", or "Weekly volume"."""
    words = headers.words(header)
    for text in (*words[:1], f"per {words[-1]}") if len(words) > 1 else ():
        if (unit := units.parse(text)) and unit.each:
            return unit
    return None


@lru_cache(maxsize=8192)
def product_of(header: str) -> tuple[str, bool]:
    """The product that a column of a bill may be for: "Van" of "Qty/Veh Van" or of "Van (qty)".

    And whether the header says that its figures are for one product.
    """
    words = list(_WORD.finditer(header[:600]))
    cuts = [(header[: word.end()], header[word.end() :]) for word in reversed(words[:3])]
    cuts += [(header[word.start() :], header[: word.start()]) for word in words[-3:]]
    for amount, rest in cuts:
        said = " ".join(headers.words(amount))
        if (name := rest.strip(" _:-/()[]\u2013")) and _PREFIX.fullmatch(said):
            return name, bool(re.fullmatch(_USAGE, said)) and not said.endswith(" per")
    return header, False
