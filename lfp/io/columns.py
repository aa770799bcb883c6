"""What a column's header means, in English, Portuguese, Spanish and German."""

import re
from functools import lru_cache

from lfp.io.decoding.text import fold

# Without accents or punctuation. Where two columns could be the same name, the earlier wins.
_NAMES = {
    "part": "part number, part no, part nr, part num, part id, part code, partnumber, partno, pn, "
    "p n, item number, item no, item id, item code, material number, material no, sku, part, "
    "codigo da peca, numero da peca, no da peca, cod peca, codigo do item, codigo do material, "
    "numero de parte, no de parte, numero de pieza, codigo de pieza, teilenummer, teile nr, "
    "sachnummer, materialnummer, material nr, artikelnummer, artikel nr, peca, pieza, parte, "
    "teil, referencia, articulo, artikel, material, item, codigo",
    "name": "name, part name, description, part description, material description, item name, "
    "item description, descricao, descricao da peca, nome, descripcion, nombre, denominacion, "
    "bezeichnung, benennung, beschreibung, teilebezeichnung, materialkurztext",
    "station": "station, usage location, point of use, use location, workstation, work station, "
    "line station, estacao, posto, posto de trabalho, ponto de uso, local de uso, estacion, "
    "puesto, punto de uso, lugar de uso, ubicacion de uso, verbauort, verbrauchsort, "
    "einbauort, arbeitsplatz, arbeitsstation, bedarfsort",
    "container": "container, container type, container id, container code, packaging, "
    "packaging type, pack type, box type, embalagem, tipo de embalagem, conteiner, contentor, "
    "tipo de conteiner, contenedor, tipo de contenedor, embalaje, tipo de embalaje, envase, "
    "empaque, behalter, behaelter, behaltertyp, behaeltertyp, behalterart, ladungstrager, "
    "ladungstraeger, verpackung, packmittel",
    "current_container": "current container, current container type, current packaging, "
    "container today, today s container, embalagem atual, conteiner atual, contenedor actual, "
    "embalaje actual, envase actual, aktueller behalter, aktueller behaelter, ist behalter",
    "capacity": "capacity, parts per container, pieces per container, pcs per container, "
    "qty per container, quantity per container, units per container, container capacity, "
    "container quantity, container qty, pack qty, pack quantity, pack size, standard pack, "
    "std pack, standard container quantity, snp, parts per box, capacidade, pecas por embalagem, "
    "quantidade por embalagem, qtd por embalagem, pecas por conteiner, capacidad, "
    "piezas por contenedor, cantidad por contenedor, piezas por envase, kapazitat, kapazitaet, "
    "fullmenge, fuellmenge, teile pro behalter, teile je behalter, teile pro behaelter, "
    "stuck pro behalter, menge pro behalter, behalterinhalt, packmenge",
    "lead_time": "lead time, leadtime, round trip, round trip time, loop time, tempo de ciclo, "
    "tempo de reposicao, tempo de retorno, prazo de entrega, prazo, tiempo de ciclo, "
    "tiempo de entrega, tiempo de reposicion, plazo de entrega, plazo, umlaufzeit, "
    "durchlaufzeit, vorlaufzeit, lieferzeit, wiederbeschaffungszeit",
    "holding_cost": "holding cost, holding costs, holding, carrying cost, inventory cost, "
    "stock cost, storage cost, custo de estoque, custo de estocagem, custo de armazenagem, "
    "custo de manutencao, costo de inventario, coste de inventario, costo de almacenamiento, "
    "coste de almacenamiento, costo de almacenaje, coste de almacenaje, costo de mantenimiento, "
    "lagerkosten, lagerhaltungskosten, bestandskosten",
    "opening_stock": "opening stock, initial stock, starting stock, opening inventory, "
    "initial inventory, on hand, stock on hand, estoque inicial, inventario inicial, "
    "stock inicial, existencia inicial, anfangsbestand, startbestand",
    "safety_stock": "safety stock, min stock, minimum stock, buffer stock, estoque de seguranca, "
    "estoque minimo, stock de seguridad, inventario de seguridad, stock minimo, "
    "sicherheitsbestand, mindestbestand",
    "max_stock": "max stock, maximum stock, max inventory, estoque maximo, stock maximo, "
    "inventario maximo, maximalbestand, hochstbestand, hoechstbestand, max bestand",
    "demand": "demand, daily usage, usage, daily demand, usage per day, demand per day, "
    "average daily usage, avg daily usage, daily consumption, consumption, demanda, consumo, "
    "consumo diario, demanda diaria, uso diario, bedarf, tagesbedarf, verbrauch, "
    "tagesverbrauch, nachfrage",
    "fleet": "fleet, fleet size, containers owned, containers available, frota, tamanho da frota, "
    "embalagens disponiveis, flota, contenedores disponibles, flotte, behalterbestand, "
    "behaelterbestand, behalteranzahl, anzahl behalter",
    "trip_cost": "trip cost, trip costs, cost per trip, delivery cost, transport cost, "
    "custo de viagem, custo da viagem, custo por viagem, custo de transporte, costo de viaje, "
    "coste de viaje, costo del viaje, coste del viaje, costo por viaje, coste por viaje, "
    "costo de transporte, coste de transporte, fahrtkosten, transportkosten, kosten pro fahrt, "
    "kosten je fahrt, tourkosten",
    "plant_name": "plant name",
    "verbatim": "verbatim",
}
FIELDS = tuple(_NAMES)
BY_PERIOD = ("demand", "fleet", "trip_cost")
_KNOWN = {
    spelling: (field, rank)
    for field, names in _NAMES.items()
    for rank, name in enumerate(names.split(", "))
    for spelling in (name, name.replace(" ", ""))
}
_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*|\d+")
_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]\s*$")
_PIECES = re.compile(r"pcs?|pieces|units?|un|ea|pecas|piezas|stuck|stk|[^\w]*|r\$|eur|usd|brl")
_NO_PERIOD = re.compile(
    r"(totale?s?|sum|soma|suma|summe|gesamt|avg|average|mean|media|promedio|min|max|peak|"
    r"unit|uom|class|type|notes?|comments?|source|location|per \w+|weekly|monthly|annual|"
    r"yearly|hourly|semanal|mensal|mensual|anual)"
)
_CLOCK_UNIT = re.compile(r"\b(h|hrs?|hours?|horas?|std|stunden|min|mins|minut\w+|s|sec\w*)\b")


def _lookup(text: str) -> tuple[str | None, int]:
    words = _WORD.findall(fold(text))
    joined = _KNOWN.get("".join(words), (None, 0))  # but "demand A" is no "demanda"
    return _KNOWN.get(" ".join(words), (None, 0) if joined[0] in BY_PERIOD else joined)


def rank(header: str) -> int:
    return _lookup(_UNIT.sub("", header))[1]


def is_in_hours(header: str) -> bool:
    return bool((unit := _UNIT.search(header)) and _CLOCK_UNIT.search(fold(unit[1])))


@lru_cache(maxsize=4096)
def recognise(header: str) -> tuple[str | None, str | None]:
    """The field that a header names, and its period if it has one."""
    if len(header) > 600:
        return None, None
    unit = _UNIT.search(header)
    bare = header[: unit.start()] if unit else header
    if field := _lookup(bare)[0]:
        if field in BY_PERIOD and unit and not _PIECES.fullmatch(fold(unit[1]).split("/")[0]):
            return _with_period(field, unit[1])
        return field, None
    if unit and _PIECES.fullmatch(fold(unit[1])):
        header = bare
    words = list(_WORD.finditer(header))
    for word in reversed(words[:4]):
        if (field := _lookup(header[: word.end()])[0]) in BY_PERIOD:
            return _with_period(field, header[word.end() :])
    for word in words[-4:]:
        if (field := _lookup(header[word.start() :])[0]) in BY_PERIOD:
            return _with_period(field, header[: word.start()])
    return None, None


def _with_period(field: str, text: str) -> tuple[str | None, str | None]:
    period = " ".join(text.split()).strip(" _:-\u2013")
    return (None, None) if _NO_PERIOD.fullmatch(fold(period)) else (field, period or None)
