"""The words that headers and labels are made of, in lower case and without accents."""

# A header that is one of these has the role. Where two columns have one role, the earlier wins.
NAMES = {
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
    "footprint": "footprint, container footprint, box footprint, floor space per container, "
    "space per container, stellflache, stellflaeche, grundflache, area ocupada, huella, "
    "emprise au sol, ingombro",
    "load": "load per container, container load, load share, load units, tugger load, "
    "tugger slots, trolley slots",
    "tare": "tare, tare weight, container tare, empty weight, container empty weight, "
    "empty container weight, tara, leergewicht, eigengewicht, taragewicht, peso vazio, peso vacio, "
    "poids a vide",
    "max_weight": "max weight, maximum weight, weight limit, max gross weight, "
    "maximum gross weight, gross weight limit, container max weight, max container weight, "
    "max gewicht, maximalgewicht, hochstgewicht, zulassiges gesamtgewicht, max bruttogewicht, "
    "peso maximo, peso max, limite de peso, poids max, poids maxi, poids maximum, peso massimo",
    "price": "container price, price per container, box price, price per box, "
    "container purchase price, behalterpreis, preis pro behalter, preco da embalagem, "
    "precio del contenedor, precio del envase, prix emballage",
    "volume": "container volume, box volume, inside volume, inner volume, internal volume, "
    "package volume, behaltervolumen, innenvolumen, volume da embalagem, volume interno, "
    "volumen del contenedor, volume interieur",
    "weight": "piece weight, part weight, unit weight, item weight, weight per piece, "
    "weight per part, weight per unit, weight pc, weight each, stuckgewicht, stueckgewicht, "
    "teilegewicht, einzelgewicht, gewicht pro stuck, peso unitario, peso da peca, peso por peca, "
    "peso por pieza, peso de la pieza, poids unitaire, poids piece",
    "space": "station space, rack space, line side space, space limit, available space, "
    "space available, space at station, shelf space, verfugbare flache, regalflache, "
    "espaco disponivel, espacio disponible, surface disponible",
    "estimated": "estimated capacity flag, capacity estimated, is estimated",
    "fleet_count": "fleet count",
    "fleet_assumed": "fleet assumed",
    "currency": "currency, wahrung, waehrung, moeda, moneda, devise, valuta",
    "periods_per_year": "periods per year, periods a year, periods in a year",
    "plant_name": "plant name",
    "verbatim": "verbatim",
}

# The same, but any of the names above wins over these.
RARER_NAMES = {
    "part": "component, component number, component no, component code, product code, "
    "product number, product no, product id, material code, material id, matnr, article, "
    "article number, article no, article code, stock code, part ref, reference, ref, product, "
    "komponente, teilenr, sachnr, componente, producto, produto, code article, reference article, "
    "reference piece, codice, codice articolo, articolo, onderdeel, indeks, numer czesci, "
    "cislo dilu, dil, cikkszam, деталь, артикул, номер детали, "
    "零件号, 物料, 物料号, 品番, 部品番号",
    "container": "package code, package type, package, packaging code, pack code, box, bin type, "
    "tote type, load carrier, packaging material, packmittelnummer, lt typ, emballage, "
    "code emballage, type d emballage, contenant, conteneur, contenitore, imballo, imballaggio, "
    "verpakking, pojemnik, opakowanie, obal, тара, контейнер, 容器, 包装, 箱種",
    "current_container": "emballage actuel, contenitore attuale, current box, current pack",
    "capacity": "pcs box, pcs per box, pieces per box, qty box, qty per box, quantity per box, "
    "units per box, pcs container, parts container, qty container, pcs bin, pcs per bin, "
    "qty per bin, parts per bin, pcs per pack, qty per pack, qty pack, box qty, box quantity, "
    "bin qty, bin quantity, kanban qty, kanban quantity, box capacity, packing quantity, spq, qpc, "
    "stuck behalter, stk behalter, stuck je behalter, stk pro behalter, pecas por caixa, "
    "piezas por caja, capacite, quantite par emballage, pieces par bac, qte par uc, capacita, "
    "pezzi per contenitore, capaciteit, pojemnosc, kapacita, вместимость, 容量, 収容数",
    "lead_time": "replenishment time, replenishment lead time, turnaround time, lt, wbz, delai, "
    "delai d approvisionnement, temps de boucle, tempo di consegna, doorlooptijd, levertijd",
    "holding_cost": "inventory holding cost, inventory carrying cost, cout de stockage, "
    "cout de possession, costo di giacenza, costo di magazzino, voorraadkosten",
    "opening_stock": "stock initial, giacenza iniziale, beginvoorraad, opening balance",
    "safety_stock": "safety inventory, min inventory, stock de securite, "
    "scorta di sicurezza, veiligheidsvoorraad, sicherheitsreichweite",
    "max_stock": "maximum inventory, stock maxi, stock maximum, scorta massima",
    "demand": "besoin, besoins, demande, consommation, fabbisogno, domanda, vraag, behoefte, "
    "verbruik, zapotrzebowanie, potreba, потребность, спрос, 需求, 需要, "
    "wochenbedarf, monatsbedarf, "
    "jahresbedarf, bedarfsmenge",
    "fleet": "containers in fleet, boxes owned, pool size, parc, parc emballages, flotta, vloot",
    "trip_cost": "cost per delivery, cout par trajet, cout de transport, cout du trajet, "
    "costo per viaggio, costo di trasporto, ritkosten",
}
NAMED_RATES = {
    "day": "daily usage, daily demand, usage per day, demand per day, average daily usage, "
    "avg daily usage, daily consumption, consumo diario, demanda diaria, uso diario, tagesbedarf, "
    "tagesverbrauch",
    "week": "wochenbedarf",
    "month": "monatsbedarf",
    "year": "jahresbedarf",
}

# A header that is one of these may have the role: the cells, or the user, must say so.
HINTS = {
    "station": "work center, work centre, workcenter, supply area, production supply area, psa, "
    "pvb, produktionsversorgungsbereich, dock, plant dock, unloading point, abladestelle, "
    "delivery point, drop point, drop zone, pou, line, assembly line, production line, cell, "
    "work cell, linie, linha, linea, ligne, poste, poste de travail, postazione, werkplek, "
    "centro de trabalho, centro de trabajo, stanowisko, pracoviste, takt",
    "demand": "qty, quantity, order qty, order quantity, ordered, required qty, required quantity, "
    "qty required, requirement, requirements, requirement qty, requirement quantity, reqmt qty, "
    "number of items, pieces, pcs, units, forecast, forecast qty, call off qty, scheduled qty, "
    "schedule qty, open qty, planned qty, menge, abrufmenge, anzahl, quantidade, qtd, qtde, "
    "cantidad, quantite, qte, quantita, aantal, ilosc, mnozstvi, количество, 数量",
    "opening_stock": "stock, current stock, inventory, stock qty, unrestricted, bestand, "
    "lagerbestand, estoque, existencias, giacenza, voorraad",
    "safety_stock": "safety, buffer, min qty, min level",
    "max_stock": "max qty, max level",
    "weight": "weight, net weight, mass, gewicht, nettogewicht, peso, poids",
    "price": "price, purchase price, preis, preco, precio, prix, prezzo",
    "part_value": "unit price, unit cost, piece price, part price, part cost, standard cost, "
    "std cost, standard price, stuckpreis, custo unitario, precio unitario, prix unitaire",
    "volume": "volume, volumen, cube",
    "load": "load",
    "space": "space, floor space, area, flache, platz, espaco, espacio, surface",
    "estimated": "estimated, geschatzt, estimado",
    "max_weight": "max load, payload, max payload, traglast, nutzlast, carga maxima",
    "length": "length, lange, laenge, comprimento, largo, longueur, lunghezza, "
    "container length, box length, inner length, inside length, package length",
    "width": "width, breite, largura, ancho, largeur, larghezza, container width, box width, "
    "inner width, inside width, package width",
    "height": "height, hohe, hoehe, altura, alto, hauteur, altezza, container height, box height, "
    "inner height, inside height, package height",
    "dimensions": "dimensions, container dimensions, box dimensions, container size, box size, "
    "l x w x h, lxwxh, abmessungen, masse, innenmasse, dimensoes, dimensiones, dimensioni",
    "part_length": "part length, piece length, item length",
    "part_width": "part width, piece width, item width",
    "part_height": "part height, piece height, item height",
}
# These never give a role. They put a column earlier among the answers that would.
CLUES = {
    "demand": "gross reqd reqmts adu issued",
    "capacity": "kanban contained lot",
    "lead_time": "loop cycle transit return repl",
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Beside a period's name, these say that the column is what will be used then.
LIKE_DEMAND = _words(
    "forecast forecasts fcst fc plan planned firm fixed order orders requirement requirements req "
    "reqs reqt reqmt required need needs call off calloff schedule scheduled qty quantity pcs "
    "pieces actual actuals gross prognose vorschau abruf abrufe menge previsao prevision "
    "previsione previsions pedido pedidos necessidade necesidad quantidade cantidad qtd qte"
)
TOTALS = _words(
    "total totals totale totales totais tot ttl sum subtotal grand overall soma suma summe gesamt "
    "somme totaal"
)
SUMMARIES = TOTALS | _words(
    "avg average ave mean median media medio promedio moyenne moyen moy gemiddeld "
    "durchschnitt durchschnittlicher mittel mittelwert schnitt ø min minimum max maximum peak pico "
    "spitze std stdev stddev dev deviation sigma variance var variability cv cum cumulative "
    "cumulated cumul kumuliert acumulado ytd mtd razem celkem итого всего 合计 合計"
)
# A header with one of these is about something else than one period's demand.
OTHER_MATTERS = SUMMARIES | _words(
    "per pro por par je rate ratio factor faktor share percent pct index trend growth change delta "
    "diff error accuracy weekly monthly annual yearly hourly daily semanal mensal mensual anual "
    "diario vehicle vehicles veh car cars fahrzeug fzg veiculo vehiculo bom take cover coverage "
    "days weeks reichweite cobertura price prices preis preco precio prix prezzo cost costs kosten "
    "custo costo coste value wert valor amount spend eur usd weight gewicht peso poids kg mass "
    "volume volumen length width height depth size lange breite hohe stock stocks inventory "
    "bestand estoque balance receipts receipt received deliveries delivered shipped supply transit "
    "unit units uom class abc xyz type category group family code id no nr num number key note "
    "notes comment comments remark source location loc rack shelf bin slot level zone area aisle "
    "line plant werk site dock supplier vendor lieferant fornecedor proveedor buyer planner "
    "controller disponent customer status flag priority prio rank rev revision version moq lot "
    "batch multiple rounding reorder rop eoq kanban kanbans cards boxes bins containers pallets "
    "layers stack scrap yield distance km frequency freq time takt cycle date updated last "
    "previous prior history historic pattern profile unit point count position pos row seq "
    "model variant sloc tariff gtin ean hs "
    "capacity tare load footprint space year budget target limit"
)
BACKLOG = (
    "past due, overdue, backlog, back log, backorder, backorders, back order, arrears, "
    "ruckstand, rueckstand, atraso, atrasado, vencido, retard, arretrato, achterstand"
)
# A header with one of these may be a stretch of time, whatever its figures look like.
STRETCHES = _words(
    "later future rest beyond remaining next following today tomorrow overtime weekend holiday "
    "extra special shutdown spater folge feiertag wochenende sonderschicht feriado festivo"
)
DATE_WORDS = _words(
    "date day week wk cw kw month period bucket due datum tag woche kalenderwoche monat periode "
    "termin bedarfstermin bedarfsdatum liefertermin lieferdatum data dia semana mes periodo fecha "
    "jour semaine mois giorno settimana dag arrival timestamp weekday shift дата 日期 日付"
)
DUE_WORDS = _words(
    "due latest need needed required requirement demand usage bedarf bedarfstermin bedarfsdatum "
    "necessidade necesidad besoin"
)
# What a plant may count its periods in: "Demand slot 1", "Demand slot 2".
ROUNDS = _words("slot cycle takt batch lot run round tour route loop wave window bucket step")
ID_WORDS = _words("id ident no nr num number nummer code codigo key ref reference order")
# Beside a period's name, these say that the column is not what will be used then.
OTHER_SERIES = _words(
    "stock stocks inventory bestand estoque existencias balance projected closing ending receipts "
    "receipt received deliveries delivery delivered shipped supply transit inbound zugang "
    "lieferung entregas cover coverage reichweite price cost value capacity shortage variance "
    "trips boxes containers kanbans pallets vehicles cars build production history previous prior"
)
# Order lines that differ under such a header may be the same demand, said again.
VERSIONS = _words(
    "scenario szenario cenario escenario version versao snapshot release revision planversion "
    "plant werk planta usine factory measure kennzahl"
)
# In a column beside the order lines, these mark a row that is not to be delivered.
NO_DEMAND = _words(
    "stock inventory bestand estoque receipt receipts zugang balance projected cancelled canceled "
    "storniert cancelado annule deleted geloscht closed delivered geliefert cumulative kumuliert "
    "obsolete blocked inactive discontinued gesperrt ausgelaufen obsoleto bloqueado inativo"
)
# Under such a header, a mark says that the row no longer counts; under the second kind, its lack.
DELETED = _words(
    "deleted deletion delete del cancelled canceled cancel void obsolete inactive discontinued "
    "geloscht geloescht loschkennzeichen loschkz loschvormerkung loekz xloek lvorm storniert "
    "storno cancelado anulado eliminado eliminacao borrado annule supprime suppression cancellato"
)
ACTIVE = _words("active aktiv ativo activo actif attivo")
# Beside "Demand", these say whose it is or of what kind, and not when.
QUALIFIERS = _words(
    "part parts item items component components material product family customer net per par je "
    "pro por teil teile netto brutto peca pieza"
)
REMARKS = _words(
    "round trip loop cycle return total max maximum std standard nominal avg average mean typical "
    "net est estimated approx optional current today new target owned available full line side at "
    "the per in of start initial end incl real atual ist soll"
)
UNIT_WORDS = _words("unit units uom um einheit me unidade unidad unite bme meins")
YES = _words("yes y true 1 x ja sim si oui wahr verdadeiro verdadero vrai")
NO = _words("no n false 0 - nein nao non falsch falso faux")
COPIES = _words("copy backup kopie copia copie")
NO_DUE_DATES = _words(
    "valid created changed updated modified printed exported export report last sop eop price "
    "revision lead per erstellt geandert gultig stand"
)
LINE_WORDS = _words(
    "line station cell area zone dock assembly linie band linha linea ligne posto puesto poste "
    "estacao estacion takt"
)
SUBSTANCES = _words(
    "steel stainless aluminium aluminum alu plastic rubber copper brass iron zinc glass wood foam "
    "nylon textile leather metal paper abs pp pa pe pvc pom epdm stahl edelstahl kunststoff gummi "
    "kupfer messing aco acero aluminio plastico borracha goma caucho acier plastique acciaio"
)
SHEETS = {
    "part": ("parts", "items", "pecas", "piezas", "teile"),
    "pair": ("packaging", "embalagens", "embalajes", "verpackung", "verpackungen"),
    "container": ("containers", "conteineres", "contenedores", "behalter", "behaelter"),
    "station": ("stations", "estacoes", "estaciones", "stationen"),
}
