"""What the record says: its periods and cargoes as data, the forecasts' errors, the suppliers."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import Any

from fuelplan_gui.analysis.budget import Variance, variance_of, year_so_far
from fuelplan_gui.instance.cargo import Direction
from fuelplan_gui.instance.record import Record, RecordedCargo, RecordedPeriod

# With fewer periods than this, nothing is said about a lean.
FEWEST_FOR_A_LEAN = 6


@dataclass(frozen=True)
class ForecastErrors:
    """How the forecasts fared.

    `above` and `below` count the periods whose demand was outside the tree. `mean_error` is demand
    less the tree's mean, so it is positive if the forecast is too low. The forecast `leans` if that
    differs from 0 by more than chance would explain.
    """

    above: int
    below: int
    mean_error: float
    mean_demand: float
    leans: bool | None


@dataclass(frozen=True)
class SupplierTotal:
    supplier: str
    direction: Direction
    delivered: int
    cancelled: int
    delayed: int
    volume: float
    price: float | None
    cash: float


def forecast_errors(periods: Sequence[RecordedPeriod]) -> ForecastErrors:
    """A lean is judged by Student's t test at 95%, on at least one period."""
    errors, leans = [each.demand - each.forecast_mean for each in periods], None
    mean_demand = fmean(each.demand for each in periods)
    if len(errors) >= FEWEST_FOR_A_LEAN:
        degrees = len(errors) - 1
        # This is within 1% of t's two-sided 95% point, from 5 degrees of freedom on.
        critical = 1.96 + 2.4 / degrees + 3 / degrees**2
        chance = critical * stdev(errors) / math.sqrt(len(errors))
        leans = abs(fmean(errors)) > max(chance, 1e-6 * mean_demand)
    return ForecastErrors(
        above=sum(each.demand > each.forecast_high * (1 + 1e-9) for each in periods),
        below=sum(each.demand < each.forecast_low * (1 - 1e-9) for each in periods),
        mean_error=fmean(errors),
        mean_demand=mean_demand,
        leans=leans,
    )


def supplier_totals(periods: Sequence[RecordedPeriod]) -> list[SupplierTotal]:
    """List the cargoes that were due, by supplier, with the largest volume first and sales last."""
    groups: dict[tuple[str, Direction], list[RecordedCargo]] = defaultdict(list)
    for period in periods:
        for each in period.cargoes:
            if not each.due_in:
                groups[each.supplier, each.direction].append(each)
    totals = []
    for (supplier, direction), cargoes in groups.items():
        statuses = [each.status for each in cargoes]
        moved = [each for each in cargoes if each.status == "delivered"]
        volume = math.fsum(each.volume for each in moved)
        value = math.fsum(each.volume * each.price for each in moved)
        totals.append(
            SupplierTotal(
                supplier,
                direction,
                len(moved),
                statuses.count("cancelled"),
                statuses.count("delayed"),
                volume,
                value / volume if volume else None,
                math.fsum(each.cash for each in cargoes),
            )
        )
    return sorted(totals, key=lambda each: (each.direction == "export", -each.volume))


def record_json(record: Record) -> dict[str, Any]:
    """Give what `fuelplan record --json` prints."""
    result: dict[str, Any] = {"periods": [_period_json(each) for each in record.periods]}
    if so_far := year_so_far(record.periods):
        result["year_so_far"] = _variance_json(so_far[0])
    return result


def period_rows(record: Record) -> list[dict[str, Any]]:
    """Give a flat row for each period, for scripts and spreadsheets.

    The keys are public, and must not change.
    """
    return [
        {
            "period": number,
            "start": each.start,
            "demand": each.demand,
            "forecast_mean": each.forecast_mean,
            "forecast_low": each.forecast_low,
            "forecast_high": each.forecast_high,
            "stock": each.stock,
            "planned_stock": each.planned_stock,
            "cash": each.cash,
            "planned_cash": each.planned_cash,
            **_flows(each),
            **{
                f"budget_{name}": figure
                for name, figure in _variance_json(variance_of(each)).items()
            },
        }
        for number, each in enumerate(record.periods, start=1)
    ]


def cargo_rows(record: Record) -> list[dict[str, Any]]:
    """Give a flat row for each cargo in each period. The keys are public, and must not change."""
    return [
        {"period": number, "start": period.start, **_cargo_json(each)}
        for number, period in enumerate(record.periods, start=1)
        for each in period.cargoes
    ]


def _period_json(period: RecordedPeriod) -> dict[str, Any]:
    variance = variance_of(period)
    return {
        "start": period.start.isoformat() if period.start else None,
        "demand": period.demand,
        "forecast": {
            "mean": period.forecast_mean,
            "low": period.forecast_low,
            "high": period.forecast_high,
        },
        "stock": period.stock,
        "planned_stock": period.planned_stock,
        "cash": period.cash,
        "planned_cash": period.planned_cash,
        **_flows(period),
        "advised": [{"cargo": each.cargo, "volume": each.volume} for each in period.advised],
        "cargoes": [_cargo_json(each) for each in period.cargoes],
        "budget": _variance_json(variance) if variance else None,
    }


def _flows(period: RecordedPeriod) -> dict[str, float]:
    return {
        "opening_stock": period.opening_stock,
        "production": period.production,
        "imports": period.delivered("import"),
        "emergency": period.emergency,
        "other_demand": period.other_demand,
        "exports": period.delivered("export"),
        "disposal": period.disposal,
        "unexplained": period.unexplained,
        "penalty": period.penalty,
    }


def _cargo_json(cargo: RecordedCargo) -> dict[str, Any]:
    return {
        "cargo": cargo.cargo,
        "supplier": cargo.supplier or None,
        "direction": cargo.direction,
        "volume": cargo.volume,
        "price": cargo.price,
        "status": cargo.status,
        "cash": cargo.booked,
    }


def _variance_json(variance: Variance | None) -> dict[str, float | None]:
    names = {
        "volume": "budget_volume",
        "price": "budget_price",
        "cash": "budget_cash",
        "by_volume": "by_volume",
        "by_price": "by_price",
        "rest": "rest",
    }
    return {key: getattr(variance, name) if variance else None for key, name in names.items()}
