"""Contract rules: which events may happen together in a scenario, and how much is taken."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from fuelplan_gui.instance.source import Element
from fuelplan_gui.language import N_, _, ngettext, show_amount, show_list

EventKind = Literal["ordered", "cancelled", "delayed", "delivered"]
RuleKind = Literal["implies", "at-most", "at-least", "total-volume"]
# A rule on volume lists what is "delivered", and the other rules list these.
EVENT_KINDS: tuple[EventKind, ...] = ("ordered", "cancelled", "delayed")
RULE_KINDS: tuple[RuleKind, ...] = get_args(RuleKind)

_CLAUSES = {
    "ordered": N_("{cargo} is ordered"),
    "cancelled": N_("{cargo} is cancelled"),
    "delayed": N_("{cargo} is delayed"),
    "delivered": N_("{cargo} is delivered"),
}


@dataclass(frozen=True, slots=True)
class Event(Element):
    kind: EventKind
    cargo: str

    def clause(self) -> str:
        return _(_CLAUSES[self.kind]).format(cargo=self.cargo)


@dataclass(frozen=True, slots=True)
class Rule(Element):
    """`count` is for `at-most` and `at-least`; `min`, `max` and `penalty` for `total-volume`."""

    kind: RuleKind
    events: tuple[Event, ...] = ()
    count: int = 1
    min: float | None = field(default=None, kw_only=True)
    max: float | None = field(default=None, kw_only=True)
    penalty: float | None = field(default=None, kw_only=True)

    @property
    def cargoes(self) -> list[str]:
        """Name the cargoes that the rule is about, each once."""
        return list(dict.fromkeys(event.cargo for event in self.events))

    def sentence(self, volume_unit: str = "", currency: str = "") -> str:
        if self.kind == "total-volume":
            return self._volume_sentence(volume_unit, currency)
        clauses = [event.clause() for event in self.events]
        if self.kind == "implies":
            first, second = [*clauses, "…", "…"][:2]
            alike = len({event.kind for event in self.events}) == 1
            pattern = _("If {first}, {second} too") if alike else _("If {first}, {second}")
            return pattern.format(first=first, second=second)
        if self.kind == "at-most":
            pattern = ngettext(
                "At most {count} of these happens: {events}",
                "At most {count} of these happen: {events}",
                self.count,
            )
        else:
            pattern = ngettext(
                "At least {count} of these happens: {events}",
                "At least {count} of these happen: {events}",
                self.count,
            )
        return pattern.format(count=self.count, events="; ".join(clauses))

    def _volume_sentence(self, volume_unit: str, currency: str) -> str:
        if self.min is None:
            pattern = _("Take at most {max} in all of {cargoes}")
        elif self.penalty is None and self.max is None:
            pattern = _("Take at least {min} in all of {cargoes}")
        elif self.penalty is None:
            pattern = _("Take from {min} to {max} in all of {cargoes}")
        elif self.max is None:
            pattern = _(
                "Take at least {min} in all of {cargoes}, or pay {penalty} for each unit not taken"
            )
        else:
            pattern = _(
                "Take from {min} to {max} in all of {cargoes}, "
                "or pay {penalty} for each unit short of {min}"
            )
        figures = {"min": self.min, "max": self.max, "penalty": self.penalty}
        units = {"min": volume_unit, "max": volume_unit, "penalty": currency}
        texts = {
            name: "…" if each is None else show_amount(each, units[name])
            for name, each in figures.items()
        }
        return pattern.format(cargoes=show_list(self.cargoes) or "…", **texts)
