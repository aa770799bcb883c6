"""Units as people write them: "(days)", "EUR/pc/year", "in 1000 Stk", "m²"."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from lfp.io.decoding.text import fold


@dataclass(frozen=True)
class Unit:
    kind: str = ""  # one of _NAMES' keys, or none where only a scale or a rate is named
    name: str = ""
    scale: float = 1.0
    each: str = ""  # the time in "a year"
    per: str = ""  # the kind in "for each box"
    text: str = ""
    per_piece: bool = False  # which most figures are without saying so, and a trip's cost is not


_CODES = "CHF MXN ARS CAD AUD JPY CNY SEK DKK NOK HUF RON TRY RUB KRW THB ZAR MAD"
_NAMES = {
    "pieces": {
        "piece": "pc pcs pce pces piece pieces unit units un und unid unidades uds ud ea each part "
        "parts item items peca pecas pieza piezas pza pzas pzs pz pezzi st stk stck stuck stueck "
        "teil teile stuks szt ks db adet шт qty quantity menge qtd qtde cantidad quantidade"
    },
    "boxes": {
        "box": "box boxes bin bins container containers cont tote totes kanban kanbans card cards "
        "pack packs package packages pallet pallets carton cartons case cases crate crates klt "
        "rack racks trolley trolleys cart carts cage cages stillage stillages tray trays "
        "glt hu behalter behaelter beh kisten paletten caixa caixas cx caja cajas contenedor "
        "contenedores embalagem embalagens bac bacs colis uc trip trips fahrt viagem viaje delivery"
    },
    "periods": {"period": "period periods periode perioden periodo periodos"},
    "time": {
        "second": "s sec secs second seconds sek sekunden seg segundos",
        "minute": "min mins minute minutes minuten minuto minutos minuti",
        "hour": "h hr hrs hour hours hora horas std stunde stunden heure heures ore "
        "uur godz hh 小时 時間 ч",
        "shift": "shift shifts schicht schichten turno turnos turni equipe equipes",
        "day": "d day days dia dias tag tage tagen j jour jours giorno giorni gg dag dagen dni wd "
        "workday workdays arbeitstag arbeitstage at werktage kalendertage doh dos 天 日 дни дней",
        "week": "w wk wks week weeks woche wochen semana semanas sem semaine semaines settimana "
        "settimane weken 周 週",
        "month": "mo mth mths month months monat monate monaten mes meses mois mese mesi maand",
        "quarter": "quarter quarters qtr quartal trimestre",
        "year": "a y yr yrs year years annum jahr jahre ano anos an annee anno jaar rok",
    },
    "weight": {
        "g": "g gr gram grams gramm gramas gramos",
        "kg": "kg kgs kilo kilos kilogram kilograms kilogramm кг",
        "t": "t to ton tons tonne tonnes tonnen",
        "lb": "lb lbs pound pounds",
        "oz": "oz",
    },
    "length": {
        "mm": "mm",
        "cm": "cm",
        "m": "m metre metres meter meters",
        "in": "inch inches",
        "ft": "ft feet",
    },
    "area": {"mm2": "mm2", "cm2": "cm2", "m2": "m2 sqm qm", "in2": "in2 sqin", "ft2": "ft2 sqft"},
    "volume": {
        "mm3": "mm3",
        "cm3": "cm3 ccm cc ml",
        "l": "l lt ltr litre litres liter liters litro litros dm3",
        "m3": "m3 cbm",
        "in3": "in3 cuin",
        "ft3": "ft3 cuft cft",
    },
    "money": {
        "EUR": "€ eur euro euros",
        "$": "$",
        "GBP": "£ gbp",
        "BRL": "r$ brl reais",
        "USD": "us$ usd dollars",
        "¥": "¥",
        "INR": "₹ inr rs",
        "PLN": "pln zł",
        "CZK": "czk kc",
        **{code: code.lower() for code in _CODES.split()},
    },
    "percent": {"%": "% percent pct prozent porcento"},
}
SIZES = {
    **{"g": 0.001, "kg": 1.0, "t": 1000.0, "lb": 0.45359237, "oz": 0.028349523125},
    **{"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048},
    **{"mm2": 1e-6, "cm2": 1e-4, "m2": 1.0, "in2": 0.00064516, "ft2": 0.09290304},
    **{"mm3": 1e-9, "cm3": 1e-6, "l": 0.001, "m3": 1.0, "in3": 1.6387064e-5, "ft3": 0.028316846592},
}
BASES = {"weight": "kg", "length": "m", "area": "m2", "volume": "m3"}
_WORDS = {
    word: (kind, name)
    for kind, names in _NAMES.items()
    for name, words in names.items()
    for word in words.split()
}
_SCALES = {
    word: scale
    for scale, words in {
        0.01: "cent cents ct cts c ¢ centavos centimos centimes pence eurocent eurocents",
        10: "10",
        12: "dozen dozens doz dz dutzend duzia duzias docena docenas",
        100: "100 00s hundred hundreds",
        1e3: "000 000s 1000 1000s k thousand thousands tsd tausend mil miles milhares milliers "
        "migliaia tys tis th",
        1e6: "million millions mio mn",
    }.items()
    for word in words.split()
}
RATES = {
    word: name
    for name, words in {
        "hour": "hourly",
        "day": "daily diario diaria taglich taeglich journalier journaliere giornaliero",
        "week": "weekly semanal wochentlich hebdo hebdomadaire settimanale",
        "month": "monthly mensal mensual monatlich mensuel mensuelle mensile",
        "year": "annual annually yearly anual jahrlich jaehrlich annuel annuelle annuo pa",
    }.items()
    for word in words.split()
}
_PER = {"/", "per", "pro", "je", "por", "par", "al"}
_FILLER = re.compile(
    "in|en|em|of|de|di|x|no|nr|number|anzahl|working|work|business|calendar|uteis|habiles|ouvres|"
    "corridos|naturales|demand|usage|cover|coverage|supply|stock|reichweite|cobertura|value|and|und"
)
_TOKEN = re.compile(r"(?:r|us)?\$|[%/€£¥₹¢]|\d+s?|[^\W\d_]+[23]?(?!\d)|[^\W\d_]+")
_THOUSANDS = re.compile(
    r"\b(thousands?|tausend|tsd|milhares|miles de|milliers|migliaia)\b|(\b(in|x|en|em) ?1[., ]?|"
    r"[('])000s?\b"
)
_JOINED = (
    (re.compile(r"\bp\.\s?a\b\.?"), " pa "),
    (re.compile(r"\bper cent\b"), "%"),
    (re.compile(r"\b(sq|cu)\.? (?=ft|m|in)"), r"\1"),
    (re.compile(r"\b1[., ]000\b"), "1000"),
    (re.compile(r"\b[kt](?=eur|usd|pcs|stk)"), "k "),
    (re.compile(r"\bh+:m(?:in|m)(:ss)?"), "h"),
    (re.compile(r"\^"), ""),
    (re.compile(r"^in\.?$"), "inch"),
)


def kind_of(name: str) -> str:
    return next(kind for kind, names in _NAMES.items() if name in names)


def refined(general: Unit | None, own: Unit) -> Unit:
    """A cell's unit, with what only its header says: "€" under "Holding cost (a year)"."""
    if not general or (
        general.kind and own.kind and general.kind != own.kind and general.kind != "pieces"
    ):
        return replace(own, each=own.each or (general.each if general else ""))
    scale = own.scale if own.scale != 1 else general.scale
    named = own if own.kind else general
    text = own.text if (own.scale, own.each) == (scale, own.each or general.each) else general.text
    rate = own.each or general.each, own.per or general.per
    return Unit(named.kind, named.name, scale, *rate, text, own.per_piece or general.per_piece)


def within(text: str) -> Unit | None:
    """A unit that some words of a longer text name, where it would change a figure."""
    words = re.findall(r"[^\s()\[\],;_]+", text[:200])
    for size in range(min(len(words), 4), 0, -1):
        for start in range(len(words) - size + 1):
            run = words[start : start + size]
            is_word = any(
                len(word) > 3 or word.lower() in ("day", "hrs", "kg", "%") for word in run
            )
            unit = parse(" ".join(run)) if is_word else None
            if unit and (
                unit.kind in ("time", "weight", "percent") or unit.each or unit.scale != 1
            ):
                return unit
    return None


def scale_in(title: str) -> str | None:
    """The words with which a title puts figures in thousands."""
    found = _THOUSANDS.search(fold(title))
    return found[0].strip() if found else None


def counts_every_day(unit: Unit) -> bool:
    return any(
        word in fold(unit.text) for word in ("calendar", "kalender", "corridos", "naturales")
    )


def differ(one: str, other: str) -> bool:
    """Whether two currencies surely do. A bare $ or ¥ may be one of several."""
    return one != other and not ({one, other} & {"$", "¥"} and not {one, other} & {"EUR", "GBP"})


@lru_cache(maxsize=4096)
def parse(text: str) -> Unit | None:
    """The unit that the whole of a text names, if it does."""
    plain = fold(text.strip()[:80])
    for pattern, joined in _JOINED:
        plain = pattern.sub(joined, plain)
    unit, below, is_named = Unit(text=re.sub(r"^in +", "", text.strip())), False, False
    for word in _TOKEN.findall(plain):
        kind, name = _WORDS.get(word, ("", ""))
        if word in _PER or (word == "a" and unit.kind and not below):
            below = True
            continue
        if word in RATES:
            unit = replace(unit, each=RATES[word])
        elif word in _SCALES:
            unit = replace(unit, scale=unit.scale * _SCALES[word] ** (-1 if below else 1))
        elif kind and below:
            if kind == "time":
                unit = replace(unit, each=name)
            elif kind == "pieces":
                unit = replace(unit, per_piece=word not in ("unit", "units", "ea", "each"))
            elif kind != "periods":
                unit = replace(unit, per=kind)
        elif kind and unit.kind in ("", "pieces", kind):
            unit = replace(unit, kind=kind, name=name)
        elif _FILLER.fullmatch(word) or kind == "pieces":
            continue
        else:
            return None
        is_named = True
    return unit if is_named else None
