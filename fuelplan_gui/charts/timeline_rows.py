"""What a row of the timeline shows: the periods of a cargo or of a standing offer, in words too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_amount, show_chance, show_date, show_list, show_number
from fuelplan_gui.solving.cargo_chances import CargoChances
from fuelplan_gui.wording.offers import repetition

# More would be cut short, and a figure cut short reads as another.
_MOST_LETTERS_OF_SIZES = 17


@dataclass(frozen=True)
class TimelineRow:
    """One cargo's row in the timeline.

    `spans` has its window, or each period of a standing offer. `chances` has an entry for each
    ship.
    """

    cargo: Cargo
    spans: list[range]
    orders: list[int]
    notices: list[int]
    delays: list[int]
    chances: list[CargoChances]

    def moves_in(self) -> dict[int, float]:
        """Give the chance that the cargo moves in each period.

        For a standing offer, it is the chance that the period's first ship is on time.
        """
        if not self.cargo.standing:
            return self.chances[0].moves_in
        firsts = self.chances[:: len(self.chances) // len(self.spans)] if self.spans else []
        return {
            span[0]: each.moves_in[span[0]]
            for span, each in zip(self.spans, firsts, strict=True)
            if span[0] in each.moves_in
        }

    def deadlines(self, calendar: Calendar) -> tuple[list[date], list[date]]:
        """List the last days for its orders, and those for its notices."""
        cargo = self.cargo
        orders, notices = ([*map(calendar.deadline, each)] for each in (self.orders, self.notices))
        if orders and cargo.lead_days is not None:
            orders = [cargo.order_deadline(cargo.period, calendar)]
        if notices and cargo.notice_days is not None:
            notices = [cargo.change_deadline(cargo.period, calendar)]
        return orders, notices

    def chance_text(self, event: str) -> str:
        """Word the chance of an event. For a standing offer, it is the range among its cargoes."""
        chances = [getattr(each, event) for each in self.chances] or [0.0]
        low, high = (show_chance(end(chances)) for end in (min, max))
        return high if low == high else f"{low.rstrip('%')}–{high}"


def timeline_row(
    instance: Instance, cargo: Cargo, chances: Mapping[str, CargoChances]
) -> TimelineRow:
    horizon, dated = instance.horizon, instance.cargoes_of(cargo)
    windows = (range(max(1, c.period), min(c.due_periods.stop, horizon + 1)) for c in dated)
    spans = list(dict.fromkeys(span for span in windows if span))
    cargo = cargo.without_rights() if cargo.rights_lapsed else cargo
    dues = [due for span in spans for due in span]
    changeable = [due for due in dues if cargo.cancel or cargo.delays_offered(due, horizon)]
    return TimelineRow(
        cargo,
        spans,
        [] if cargo.committed else sorted(set(map(cargo.order_period, dues))),
        sorted(set(map(cargo.change_period, changeable))),
        sorted({due + each.periods for due in dues for each in cargo.delays_offered(due, horizon)}),
        [chances[each.id] for each in dated if each.id in chances],
    )


def offer_text(cargo: Cargo, *, brief: bool = False) -> str:
    sizes = " / ".join(map(show_number, cargo.volumes))
    if brief and len(sizes) > _MOST_LETTERS_OF_SIZES and len(cargo.volumes) > 2:
        sizes = f"{show_number(min(cargo.volumes))}/…/{show_number(max(cargo.volumes))}"
    if cargo.ships > 1:
        sizes = f"{cargo.ships} × {sizes}"
    if cargo.committed:
        return _("committed: {volume}").format(volume=sizes)
    pattern = _("required: {sizes}") if cargo.required else _("optional: {sizes}")
    return pattern.format(sizes=sizes)


def story(instance: Instance, row: TimelineRow) -> str:
    def names(periods: Sequence[int]) -> str:
        return show_list(map(instance.period_name, periods))

    cargo, orders, notices = row.cargo, names(row.orders), names(row.notices)
    if instance.calendar:
        orders, notices = (show_list(map(show_date, d)) for d in row.deadlines(instance.calendar))
    dues = [due for span in row.spans for due in span]
    facts = [
        (_("Supplier"), cargo.supplier),
        (_("Standing offer"), repetition(instance, cargo.every)),
        (_("Order by"), orders),
        (_("Last notice"), notices),
        (_("Due"), show_date(cargo.arrives) if cargo.arrives else names(dues)),
        (_("Possible delay"), names(row.delays)),
    ]
    if row.chances:
        volume = sum(each.expected_volume for each in row.chances)
        facts += [
            (_("Ordered"), row.chance_text("ordered")),
            (_("Arrives") if cargo.sign > 0 else _("Leaves"), row.chance_text("moves")),
            (_("Delayed"), row.chance_text("delayed")),
            (_("Cancelled"), row.chance_text("cancelled")),
            (_("Expected volume"), show_amount(volume, instance.volume_unit)),
        ]
    lines = [f"{label}: {fact}" for label, fact in facts if fact]
    return "\n".join([f"{cargo.id} ({offer_text(cargo)})", *lines])
