"""The price on running short, in the form that the searches understand."""

from collections.abc import Mapping
from dataclasses import replace

from fuelplan_gui.instance.instance import Instance

_RAISED = ("shortfall-cost", "emergency-price")


def with_penalty_in_costs(instance: Instance) -> Instance:
    """Give the study that has the same plans and objective, with the penalty added to two costs."""
    if not (penalty := instance.short_penalty):
        return instance

    def raised(values: Mapping[str, float]) -> dict[str, float]:
        return {name: each + penalty if name in _RAISED else each for name, each in values.items()}

    tree = instance.tree
    own = {
        node_id: node
        for node_id, node in tree.outcomes().items()
        if not node.values.keys().isdisjoint(_RAISED)
    }
    if own:
        tree = tree.copy()
        for node_id, node in own.items():
            tree[node_id] = replace(node, values=raised(node.values))
    return replace(
        instance,
        short_penalty=0.0,
        defaults=raised({"shortfall-cost": 0.0, **instance.defaults}),
        periods=tuple(replace(each, values=raised(each.values)) for each in instance.periods),
        tree=tree,
    )
