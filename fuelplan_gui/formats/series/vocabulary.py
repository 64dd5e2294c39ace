"""The words by which a table says what its columns and rows hold."""

import re
from collections.abc import Iterable, Sequence

from fuelplan_gui.formats.series.stamps import year_of
from fuelplan_gui.formats.tables.headings import PERIOD, PROBABILITY, Field, field_named, words
from fuelplan_gui.language import N_

FIELDS = (
    Field("year", N_("Year"), "yr, years, año, años, anio, anho, yyyy, year nu, water year, "
          "año hidrológico, wy, iso year, año iso"),
    Field("month", N_("Month"), "mes, mon, mo, meses, months, month nu"),
    Field("week", N_("Week"), "semana, wk, week number, iso week, semana iso, year week, "
          "año semana, yyyyww"),
    Field("day", N_("Day"), "día, dy, dd, day of year, doy"),
    Field("hour", N_("Hour"), "hora, hr, he, hour ending, hour beginning"),
    Field("date", N_("Date"),
          "fecha, data, time, timestamp, datetime, year month, año mes, yyyymm, yyyymmdd, "
          "yymmdd"),
    Field("period", PERIOD.label, "período, stage, stag, stg, etapa, estágio, t, step"),
    Field("block", N_("Load block"),
          "blck, bloque, blq, bloco, patamar, poste, trading period, settlement period, interval"),
    Field("path", N_("Path"),
          "scenario, run, member, series, escenario, trayectoria, crónica, serie, seq, scn, scen, "
          "sequence, secuencia, cenário, simulation, simulación, hidrología, sample, realization"),
    PROBABILITY,
    Field("name", N_("Name"),
          "station, site, plant, unit, region, zone, product, item, country, state, river, "
          "site no, station id, plant id, estación, planta, central, zona, producto, país, río"),
    Field("value", N_("Value"),
          "valor, thermal demand, demanda térmica, DT, demand, demanda, inflow, aporte, aportes, "
          "caudal, consumption, consumo, obs value"),
)  # fmt: skip
TIME_FIELDS = ("year", "month", "week", "day", "hour", "date", "period", "block")

# What a number counts when it follows one of these words, as in "Week 3".
_COUNTED = {
    word: counted
    for counted, names in {
        "period": "period periodo t p stage etapa dt demand demanda",
        "month": "m mes month",
        "week": "w wk week sem semana",
        "day": "d day dia",
        "hour": "h he hr hour hora",
        "block": "block blck bloque patamar poste",
        "path": "path scenario run member s sim escenario trayectoria cronica serie series "
        "forecast pronostico scen scn sc seq esc cenario simulation sample ens trace case caso",
    }.items()
    for word in names.split()
}
_OUTLOOK = re.compile(
    r"dry|drier|wet|wetter|low|high|mid|medium|median|mean|average|normal|base|baseline|central"
    r"|very|best|worst|optimistic|pessimistic|expected|drought|cold|mild|warm|scenario|case|muy"
    r"|sec[oa]|humed[oa]|lluvios[oa]|baj[oa]|alt[oa]|medi[oa]|optimista|pesimista|escenario|caso"
)
_PUBLISHED = re.compile(r"released?|updated?|published|revised|actualiza\w+|publica\w+")
_ENDING = re.compile(
    r"\b((week)?end(s|ing|ed|ofweek|date)?|w ?e|fi[nm]|final(izada)?|terminada|hasta|cierre)\b"
)
_BEGINNING = re.compile(
    r"\b((week)?(start(s|ing)?|begin(s|ning)?)|commencing|w c|from|inicio|comienzo|desde)\b"
)
_UNTIL = re.compile(r"\b(to|through|until|al|ate)$")
_WEEK_ENDING = re.compile(r"\b(weeks? end(ing|ed)|semanas? (terminada|finalizada)s?)\b")
_CHANGE = re.compile(r"change|growth|variacion|variacao")
_QUANTITY = re.compile(
    r"value|demanda?|(in)?flow|used?|burn(ed|t)?|price|volumen?|precio|[kmgt]wh?|m|bbl|usd|tons?"
)
# Headings, and texts, that change along one series.
_ABOUT_VALUES = re.compile(
    r"status|flags?|quality|qualifier|cd|source|not[ae]s?|remarks?|comments?|page|season|quarter"
    r"|calidad|fuente|observacion(es)?|comentarios?|pagina|temporada|trimestre|consistencia"
)
_STATUS = re.compile(
    r"[aefpr]|final|provis\w+|prelim\w+|estima\w+|revis\w+|definitiv\w+|approved|ok|data|datos?"
)
_SUMMARY = re.compile(
    r"(grand|sub)?total(s|es)?|sum|suma|annual|anual|ann|yearly|mean|average|avg|median|medi[oa]"
    r"|promedio|prom|(min|max)(imum|imo|ima)?|std|stdev|sd|desv\w*|mlt|source|fuente|not[ae]s?"
)


def field_of(heading: str) -> str | None:
    """Return the field that a heading names. "Series" is too vague to name any."""
    # Run together, "Plant A" would be the Spanish "planta", and "$/t" a period.
    is_other = re.search(r"\w [A-Z]$|^[(\[$]", heading)
    return None if is_other or is_called_series(heading) else field_named(heading, FIELDS)


def is_called_series(heading: str) -> bool:
    return words(heading) in (("series",), ("serie",))


def numbered(heading: str) -> tuple[str, int] | None:
    """Split a heading such as "Week 3" into what it counts and its number.

    A bare "3" counts "", and "Flow 3" counts "other".
    """
    match words(re.sub(r"[(\[].*|(?<=\d)\.0$", "", heading)):
        case [number] if number.isdecimal() and len(number) < 6:
            return "", int(number)
        case [word, number] if word.isalpha() and number.isdecimal() and len(number) < 6:
            return _COUNTED.get(word, "other"), int(number)
    return None


def names_a_path(name: str) -> bool:
    """Tell whether a name is a forecast path's, such as "Run 3", "P90" or "very dry"."""
    parts = words(name)
    if not parts or re.fullmatch(r"[pP]\d\d?", name):
        return bool(parts)
    says_so = _COUNTED.get(parts[0]) == "path" and len(parts) == 2
    return (says_so and (parts[1].isdecimal() or len(parts[0]) > 6 > len(parts[1]))) or all(
        map(_OUTLOOK.fullmatch, parts)
    )


def may_name_series(heading: str, names: Sequence[str]) -> bool:
    """Tell whether texts that follow one another may name series, and not a status or a year."""
    is_status = all(all(map(_STATUS.fullmatch, words(name))) for name in names)
    is_time = all(any(map(year_of, words(name))) for name in names)
    is_page = all(any(map(_ABOUT_VALUES.fullmatch, words(name))) for name in names)
    return not (
        is_status or is_time or is_page or any(map(_ABOUT_VALUES.fullmatch, words(heading)))
    )


def says_code(heading: str) -> bool:
    return bool({"id", "code", "cod", "codigo"} & set(words(heading)))


def only_numbers(names: Iterable[str]) -> bool:
    return all(re.fullmatch(r"#?\d+(\.0)?", name) for name in names)


def is_summary(label: str) -> bool:
    return bool(words(label) and _SUMMARY.fullmatch(words(label)[0]))


def says_water_year(heading: str) -> bool:
    return words(heading)[:2] in (("water", "year"), ("wy",))


def says_when_published(heading: str) -> bool:
    """Tell whether a column has dates of publication, which do not date the values."""
    return any(map(_PUBLISHED.fullmatch, words(heading)))


def week_dated_by(heading: str, titles: Iterable[str] = ()) -> str | None:
    """Tell whether a heading, or else a title, dates weeks by their "first" day or their "last".

    "Week of" does not say: the EIA's weeks end on the Fridays that date them.
    """
    text = " ".join(words(heading))
    for pattern, day in ((_ENDING, "last"), (_BEGINNING, "first"), (_UNTIL, "last")):
        if pattern.search(text):
            return day
    # "Report for the week ending 7 May" dates only the report.
    general = (" ".join(words(title)) for title in titles if not re.search(r"\d", title))
    return "last" if any(map(_WEEK_ENDING.search, general)) else None


def says_total(label: str) -> bool:
    """Tell whether any word makes the row a summary, as in "2023 9-month total"."""
    return is_summary(label) or any(
        _CHANGE.fullmatch(word) or (_SUMMARY.fullmatch(word) and not _ABOUT_VALUES.fullmatch(word))
        for word in words(label)
    )


def says_quantity(heading: str) -> bool:
    return field_of(heading) == "value" or any(map(_QUANTITY.fullmatch, words(heading)))
