"""Taking new offers or prices into a study, without undoing a purchase unasked."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.spelling import plain_name


@dataclass
class OfferUpdate:
    """The study's cargoes as they would be, and by name what happened to them.

    `kept` are purchases that the table would have undone. `unknown` had a price, but no cargo.
    `dated` name one cargo of a standing offer, which cannot be changed apart from it.
    `listed` are the cargoes that the table names, as the study would have them.
    """

    cargoes: tuple[Cargo, ...] = ()
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    dated: list[str] = field(default_factory=list)
    listed: list[Cargo] = field(default_factory=list)


def merge_offers(
    instance: Instance,
    offers: Sequence[Cargo],
    *,
    drop_others: bool = False,
    replace_purchases: bool = False,
) -> OfferUpdate:
    """Each takes the place of the cargo of its name, or is added.

    A purchase gives way only to a cargo that is committed too, or with `replace_purchases`.
    """
    update, known = OfferUpdate(), _own_names(instance, [offer.id for offer in offers])
    new = {known.get(offer.id, offer.id): offer for offer in offers}
    freed = _make_room(instance, new, update, replace_purchases)
    cargoes = []
    for old in instance.cargoes:
        offer = new.pop(old.id, None)
        corrected = offer is not None and offer.committed and offer.direction == old.direction
        if offer is None and not drop_others and old.id not in freed:
            cargoes.append(old)
        elif old.committed and not (corrected or replace_purchases):
            cargoes.append(old)
            update.kept.append(old.id)
        elif offer is None:
            update.dropped.append(old.id)
        else:
            cargoes.append(replace(offer, id=old.id, source=old.source))
            update.changed += [old.id] * (cargoes[-1] != old)
    taken = _dated_names(instance, cargoes)
    update.dated = [name for name in new if name in taken]
    new = {name: offer for name, offer in new.items() if name not in taken}
    cargoes += new.values()
    if drop_others:
        places = {known.get(offer.id, offer.id): at for at, offer in enumerate(offers)}
        cargoes.sort(key=lambda cargo: places.get(cargo.id, -1))
    update.cargoes, update.added = tuple(cargoes), list(new)
    named = {known.get(offer.id, offer.id) for offer in offers}
    update.listed = [cargo for cargo in cargoes if cargo.id in named]
    update.kept = list(dict.fromkeys(update.kept))
    refuse_above_limits(cargoes=len(update.cargoes))
    return update


def update_prices(
    instance: Instance,
    prices: Mapping[str, float],
    premiums: Mapping[str, float] | None = None,
    *,
    replace_purchases: bool = False,
) -> OfferUpdate:
    """Change only the prices of offers. A purchase keeps the price at which it was made."""
    given = {**prices, **(premiums or {})}
    known, dated = _own_names(instance, given), _dated_names(instance, instance.cargoes)
    names = {own: name for name, own in known.items()}
    update = OfferUpdate(
        unknown=[name for name in given if name not in known and name not in dated],
        dated=[name for name in given if name not in known and name in dated],
    )
    cargoes = list(instance.cargoes)
    for index, old in enumerate(cargoes):
        if (name := names.get(old.id)) is None:
            continue
        new = (
            old.with_premium(given[name])
            if name in (premiums or ())
            else old.with_price(given[name])
        )
        if new != old and old.committed and not replace_purchases:
            update.kept.append(old.id)
        elif new != old:
            cargoes[index] = new
            update.changed.append(old.id)
    update.cargoes = tuple(cargoes)
    return update


def _make_room(
    instance: Instance, new: dict[str, Cargo], update: OfferUpdate, replace_purchases: bool
) -> set[str]:
    """Move each standing offer in `new` past the periods gone and the cargoes bought from it.

    With `replace_purchases` it stays where it is, and the cargoes that give way are returned.
    """
    purchases, freed = {cargo.id for cargo in instance.cargoes if cargo.committed}, set()
    for name, offer in new.items():
        if not offer.every or offer.every < 1:
            continue
        bought = [c for c in instance.cargoes_of(replace(offer, id=name)) if c.id in purchases]
        passed = 0
        if replace_purchases:
            freed |= {cargo.id for cargo in bought}
        elif bought:
            update.kept += [cargo.id for cargo in bought]
            passed = bought[-1].period
        gone = range(offer.period, passed + 1, offer.every)
        new[name] = replace(offer, period=offer.period + offer.every * len(gone))
    return freed


def _dated_names(instance: Instance, cargoes: Iterable[Cargo]) -> set[str]:
    return {each.id for offer in cargoes if offer.standing for each in instance.cargoes_of(offer)}


def _own_names(instance: Instance, names: Iterable[str]) -> dict[str, str]:
    """The study's name for each that it knows. Typed in other capitals, it is the same cargo."""
    given, own = list(names), {cargo.id for cargo in instance.cargoes}
    found = {name: name for name in given if name in own}
    others = {plain_name(name): name for name in sorted(own - set(found))}
    for name in given:
        if name not in found and plain_name(name) in others:
            found[name] = others.pop(plain_name(name))
    return found
