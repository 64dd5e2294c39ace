"""What the columns of a table can mean, and the headings by which people call them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.language import N_, _, in_every_language


@dataclass(frozen=True)
class Field:
    """`label` and `help` are in English. `synonyms` are separated by commas."""

    key: str
    label: str
    synonyms: str = ""
    help: str = ""

    def title(self) -> str:
        return _(self.label)


_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_BARE_UNIT = re.compile(r"[\s_]+(US\$|U\$S|USD|EUR|\$|€|k?m[3³]|bbl).*", re.IGNORECASE)
_SMALL_WORDS = {"de", "del", "la", "el", "of", "the", "por", "per", "en", "in"}


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Give a heading's words and numbers, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text[:200].casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(word for word in re.findall(r"[0-9]+|[^\W\d_]+", bare) if word not in _SMALL_WORDS)


def plain(text: str) -> str:
    return "".join(words(text))


def without_unit(heading: str) -> str:
    """Price, from "Price (USD/m³)" or "Price, USD"."""
    return _BRACKETS.sub(" ", unicodedata.normalize("NFKC", heading[:200])).split(",")[0].strip()


def field_named(heading: str, fields: tuple[Field, ...]) -> str | None:
    """Give the key of the field that a heading names, in any language."""
    found = _look_up(heading, fields)
    return found[1] if found else None


def match(headings: Mapping[int, str], fields: tuple[Field, ...]) -> dict[int, str]:
    """Match columns to fields by heading.

    If two suit a field, as "Cargo" and "Vessel" do, the closer name gets it. Columns with the very
    same name both get it, and the table then asks which is meant.
    """
    found = {at: each for at, text in headings.items() if (each := _look_up(text, fields))}
    closest = {key: rank for rank, key in sorted(found.values(), reverse=True)}
    return {at: key for at, (rank, key) in found.items() if rank == closest[key]}


def _look_up(heading: str, fields: tuple[Field, ...]) -> tuple[int, str] | None:
    spellings = _spellings(fields)
    tries = (heading, without_unit(heading), _BARE_UNIT.sub("", heading[:200]))
    return next((spellings[plain(each)] for each in tries if plain(each) in spellings), None)


@cache
def _spellings(fields: tuple[Field, ...]) -> dict[str, tuple[int, str]]:
    found: dict[str, tuple[int, str]] = {}
    for names in (_own_names, lambda field: field.synonyms.split(",")):
        for field in fields:
            for name in names(field):
                found.setdefault(plain(name), (len(found), field.key))
    found.pop("", None)
    return found


def _own_names(field: Field) -> Iterable[str]:
    return (*in_every_language(field.label), field.key)


# fmt: off
_PARAMETER_SYNONYMS = {
    "thermal-demand": "demand, demanda, demanda térmica, consumo térmico",
    "other-demand": "otra demanda, otras demandas, demanda no térmica, non-thermal demand",
    "production": "producción",
    "increase-limit": "límite de aumento, aumento máximo",
    "increase-cost": "costo de aumento",
    "decrease-limit": "límite de reducción, límite de disminución",
    "decrease-cost": "costo de reducción, costo de disminución",
    "stock-min": "min stock, stock mínimo, inventario mínimo, existencias mínimas",
    "stock-max": "max stock, stock máximo, inventario máximo, existencias máximas",
    "shortfall-limit": "límite de faltante",
    "shortfall-cost": "costo de faltante",
    "excess-limit": "límite de excedente",
    "excess-cost": "costo de excedente",
    "holding-cost": "storage cost, costo de almacenamiento",
    "emergency-price": "emergency cost, costo de emergencia, costo de falla",
    "disposal-price": "precio de descarte, precio de remate, precio de venta de excedentes",
    # "Index" alone is as likely to number the rows.
    "price-index": "index price, market price, forward price, forward curve, índice de precios, "
                   "precio índice, precio de mercado, curva forward",
    "berths": "berth slots, muelles, amarres, puestos de atraque",
}
PARAMETER_FIELDS = tuple(
    Field(key, each.label, f"{each.symbol}, {_PARAMETER_SYNONYMS.get(key, '')}", each.help)
    for key, each in PARAMETERS.items()
)

_PERIOD_WORDS = "período, month, mes, stage, etapa, t"
CARGO = Field(
    "id", N_("Cargo"),
    "name, cargo id, cargo name, contract, code, shipment, ship, vessel, cargamento, carga, "
    "nombre, contrato, código, embarque, buque, identificador, id de cargamento, "
    "offer, offer name, offer id, offer no, bid, reference, oferta, propuesta, referencia",
    N_("The cargo's name."))
PRICE = Field(
    "price", N_("Price"), "unit price, cost, precio, precio unitario, costo, coste",
    N_("What each unit costs, or earns if it is exported."))
CANCEL_COST = Field(
    "cancel-cost", N_("Cancellation cost"),
    "costo de cancelación, coste de cancelación, cancel cost, cost to cancel, cancellation charge, "
    "cancellation penalty, costo de cancelar, multa por cancelación, penalidad por cancelación",
    N_("Cost of each unit cancelled."))
PROBABILITY = Field(
    "probability", N_("Probability"),
    "prob, pr, chance, weight, probabilidad, peso, conditional probability, scenario probability, "
    "probabilidad condicional, probabilidad del escenario",
    N_("The chance of the outcome, given its parent: 0.3, 30%, 1/3 or rest."))
PATH = Field(
    "path", N_("Path"), "node path, ruta, camino, trayectoria",
    N_("The names of the outcomes from today to the node, such as low/average."))
PERIOD = Field("period", N_("Period"), _PERIOD_WORDS, N_("The period's number, from 1."))

CARGO_FIELDS = (
    CARGO,
    Field("direction", N_("Direction"),
          "type, kind, import/export, operation, tipo, sentido, dirección, operación",
          N_("Import or export. Empty means import.")),
    Field("period", N_("Period"),
          f"{_PERIOD_WORDS}, due, due period, due date, first period, delivery, delivery month, "
          "arrival, date, entrega, llegada, fecha, período de entrega, mes de entrega, "
          "fecha de entrega, primer período, due month, delivery date, delivery period, "
          "arrival month, arrival date, arrival period, eta, arribo, mes de llegada, "
          "fecha de llegada, período de llegada, mes de arribo, fecha de arribo, "
          "período de arribo, laycan, laydays, laycan start, laycan from, inicio de laycan, "
          "laycan inicio, laycan desde, delivery window, ventana, ventana de entrega, week, semana",
          N_("When it is due: the period's number, or its label.")),
    Field("last-period", N_("Last period"),
          "window end, until, last month, último período, último mes, hasta, fin de ventana",
          N_("The last period of a delivery window, or of a standing offer.")),
    PRICE,
    Field("sizes", N_("Sizes"),
          "size, volumes, options, tamaños, tamaño, volúmenes, opciones, cargo size, parcel size, "
          "offered quantity, quantity offered, offered volume, volume offered, cantidad ofertada, "
          "cantidad ofrecida, volumen ofertado, volumen ofrecido",
          N_("The volumes on offer, such as 20; 30; 40. At most one is ordered.")),
    Field("volume", N_("Committed volume"),
          "quantity, fixed volume, volumen, cantidad, volumen comprometido, qty",
          N_("Instead of sizes: the volume of a cargo that is already ordered.")),
    Field("required", N_("Required"), "mandatory, obligatorio, requerido",
          N_("Yes if one of the sizes must be ordered.")),
    Field("lead-time", N_("Lead time"),
          "anticipación, plazo de entrega, antelación, lead, order lead time, order notice, "
          "plazo de pedido, anticipación del pedido, antelación del pedido",
          N_("How many periods before it is due the order is placed. Empty means today.")),
    Field("notice", N_("Notice"),
          "preaviso, aviso, cancel notice, cancellation notice, notice to cancel, notice period, "
          "preaviso de cancelación, aviso de cancelación, preaviso para cancelar, "
          "plazo de cancelación, plazo de preaviso",
          N_("How many periods before it is due it can last be cancelled or delayed.")),
    Field("cancel", N_("Can be cancelled"), "cancellable, cancelable, se puede cancelar",
          N_("Yes or no. Empty means yes if a cancellation cost or fee is given.")),
    CANCEL_COST,
    Field("cancel-fee", N_("Cancellation fee"), "cargo fijo de cancelación, cancel fee",
          N_("A flat charge for cancelling.")),
    Field("delay-periods", N_("Delay lengths"),
          "delay, delays, postergación, postergaciones, períodos de postergación, demora, retraso",
          N_("By how many periods it may be delayed, such as 1; 2.")),
    Field("delay-cost", N_("Delay cost"),
          "costo de postergación, costo de demora, costo de retraso, coste de retraso",
          N_("Cost of each unit delayed: one figure, or one for each length.")),
    Field("delay-fee", N_("Delay fee"), "cargo fijo de postergación",
          N_("A flat charge for delaying: one figure, or one for each length.")),
    Field("premium", N_("Premium"),
          "differential, spread, index premium, premium over index, premio, diferencial, "
          "prima sobre el índice, premio sobre el índice",
          N_("Instead of a price: what is added to the price index. It may be negative.")),
    Field("fee", N_("Freight and port fee"),
          "flat fee, port fee, port charges, lump sum, freight, freight and port, cargo fijo, "
          "costo fijo, gastos de puerto, gastos portuarios, flete, flete y puerto",
          N_("A flat charge for the whole cargo, unless it is cancelled.")),
    Field("tolerance", N_("Tolerance"),
          "volume tolerance, operational tolerance, tolerancia de volumen, tolerancia operativa",
          N_("How much larger or smaller than its size it may be, such as 5%.")),
    Field("every", N_("Repeats every"), "repeat every, cada, se repite cada, repetir cada",
          N_("For a standing offer: the periods between its cargoes, such as 1 for every one.")),
    Field("ships", N_("Ships"),
          "number of ships, ships a month, ships per month, buques, cantidad de buques, "
          "buques por mes",
          N_("For a standing offer: how many equal ships it has each time. Empty means one.")),
    Field("supplier", N_("Supplier"),
          "seller, vendor, bidder, counterparty, company, proveedor, vendedor, oferente, "
          "contraparte, empresa",
          N_("Who offers it. This does not affect the plan.")),
    Field("arrives", N_("Arrives"), "arrival day, llega, día de llegada",
          N_("The day when it is expected, within its period.")),
    Field("lead-days", N_("Lead time in days"), "días de anticipación, días de antelación",
          N_("Instead of the lead time: how many days before it arrives the order is placed.")),
    Field("notice-days", N_("Notice in days"), "días de preaviso",
          N_("Instead of the notice: how many days before it arrives it can last be cancelled or "
             "delayed.")),
)
# A workbook has these columns and settings only where the study uses them.
RARELY_USED = {"ships", "supplier", "arrives", "lead-days", "notice-days", "short-penalty"}
NODE_FIELDS = (PATH, PROBABILITY, *PARAMETER_FIELDS)
TERMS_FIELDS = (PATH, CARGO, PRICE, CANCEL_COST)
PERIOD_FIELDS = (
    PERIOD,
    Field("label", N_("Label"), "name, etiqueta, nombre", N_("Its name, such as a month.")),
    *PARAMETER_FIELDS,
)
RULE_FIELDS = (
    Field("rule", N_("Rule"), "regla", N_("The rule's number. A rule has a row for each event.")),
    Field("kind", N_("Kind"), "type, tipo",
          N_("Implies (the first event brings the second), at most, at least, or total volume.")),
    Field("count", N_("Count"), "cantidad", N_("For at most and at least: how many events.")),
    Field("event", N_("Event"), "evento",
          N_("Ordered, cancelled or delayed. For a total volume it is delivered.")),
    CARGO,
    Field("min", N_("Least volume"), "minimum, mínimo",
          N_("For a total volume: the least to take.")),
    Field("max", N_("Greatest volume"), "maximum, máximo",
          N_("For a total volume: the most to take.")),
    Field("penalty", N_("Penalty"), "take or pay, penalización, multa",
          N_("Paid for each unit missing from the least. Empty means that it must be taken.")),
)
SETTING_FIELDS = (
    Field("setting", N_("Setting"), "parameter, parámetro, dato"),
    Field("value", N_("Value"), "valor"),
    Field("meaning", N_("Meaning"), "significado"),
)
GENERAL_SETTINGS = (
    Field("name", N_("Name"), "nombre"),
    Field("initial-stock", N_("Initial stock"), "stock inicial", N_("The stock today.")),
    Field("final-stock-value", N_("Value of the final stock"), "valor del stock final",
          N_("What each unit left at the end is worth.")),
    Field("start", N_("Start date"), "inicio, fecha de inicio, comienzo",
          N_("The first day of period 1, such as 2027-03-01. Empty leaves the periods undated.")),
    Field("step", N_("Step"), "paso", N_("Month or week. Empty means month.")),
    Field("volume-unit", N_("Volume unit"), "unidad de volumen"),
    Field("currency", N_("Currency"), "moneda"),
    Field("risk-weight", N_("Risk weight"), "peso del riesgo",
          N_("The weight of the worst scenarios' cost, from 0 to below 1. May be empty.")),
    Field("risk-tail", N_("Risk tail"), "cola del riesgo",
          N_("The share of scenarios that count as the worst.")),
    Field("final-stock-premium", N_("Premium of the final stock"), "premio del stock final",
          N_("Instead of its value: what is added to the price index. May be empty.")),
    Field("short-penalty", N_("Price on running short"), "precio del desabastecimiento",
          N_("It steers the plan away from shortfall and emergency fuel, but nobody pays it.")),
    Field("dismissed-cautions", N_("Dismissed cautions"), "avisos descartados",
          N_("Cautions about the plan that are known and meant. May be empty.")),
    Field("assumed", N_("Assumed prices"), "precios supuestos",
          N_("Prices that Fuelplan proposed. One that you change is yours. May be empty.")),
    Field("notes", N_("Notes"), "notas"),
    Field("version", N_("Format version"), "versión del formato"),
)
SHEETS = (
    Field("general", N_("General")),
    Field("defaults", N_("Defaults"), "valores por defecto, valores predeterminados"),
    Field("periods", N_("Periods"), "períodos"),
    Field("cargoes", N_("Cargoes"), "cargos, cargamentos"),
    Field("rules", N_("Rules"), "reglas"),
    Field("tree", N_("Tree"), "nodes, árbol, nodos"),
    Field("terms", N_("Terms"), "condiciones"),
    Field("history", N_("History"), "historial, historia"),
    Field("recipe", N_("Recipe"), "receta"),
    Field("outcomes", N_("Outcomes")),
    Field("what-ifs", N_("What-ifs")),
    Field("record", N_("Record")),
    Field("past-cargoes", N_("Past cargoes")),
    Field("budget", N_("Budget")),
    Field("guide", N_("Guide"), "guía"),
)

# What the cells of some columns may say.
DIRECTIONS = (
    Field("import", N_("import"), "imports, imp, i, buy, purchase, importación, importar, compra"),
    Field("export", N_("export"), "exports, exp, e, sell, sale, exportación, exportar, venta"),
)
STEP_WORDS = (
    Field("month", N_("month"), "months, monthly, mes, meses, mensual"),
    Field("week", N_("week"), "weeks, weekly, semana, semanas, semanal"),
)
RULE_WORDS = (
    Field("implies", N_("implies"), "if, implica, si"),
    Field("at-most", N_("at most"), "como máximo, a lo sumo"),
    Field("at-least", N_("at least"), "como mínimo, al menos"),
    Field("total-volume", N_("total volume"), "volume, volumen, take or pay"),
)
EVENT_WORDS = (
    Field("ordered", N_("ordered"), "pedido"),
    Field("cancelled", N_("cancelled"), "canceled, cancelado"),
    Field("delayed", N_("delayed"), "postergado"),
    Field("delivered", N_("delivered")),
)
# fmt: on


def title_of(key: str, fields: Iterable[Field]) -> str:
    return next(field.title() for field in fields if field.key == key)
