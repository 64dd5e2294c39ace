"""Finding what stands in the way of a plan: stock limits that are missed, or terms in conflict."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import mip

from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.market import in_force
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.errors import OutOfTime
from fuelplan_gui.solving.milp.backend import SolverAnswer, new_model, run, tighten
from fuelplan_gui.solving.milp.contracts import add_contracts
from fuelplan_gui.solving.milp.formulation import add_stock_balance
from fuelplan_gui.solving.milp.variables import Variables, expression, hard_limits, net_demand
from fuelplan_gui.solving.options import Backend, Pin
from fuelplan_gui.solving.reasons import Berths, Condition, Miss, Misses, Side
from fuelplan_gui.solving.scaling import choose_scaling

# In the solver's units.
_NEGLIGIBLE = 1e-8


class Obstacles:
    """Questions about an instance that has no plan.

    Each raises OutOfTime if it gets no answer in time.
    """

    def __init__(
        self, instance: Instance, pins: Sequence[Pin], backend: Backend, deadline: float
    ) -> None:
        self._instance, self._backend, self.deadline = instance, backend, deadline
        self._units = choose_scaling(instance)
        required = [cargo for cargo in instance.cargoes if cargo.required]
        berths = [
            Berths(period)
            for period in range(1, instance.horizon + 1)
            if min(in_force(instance, "berths", [period])) < len(instance.cargoes)
        ]
        self.conditions: list[Condition] = [*pins, *required, *range(len(instance.rules)), *berths]

    def contracts_conflict(self, conditions: Sequence[Condition]) -> bool:
        """Tell whether the conditions cannot all hold, whatever the stock."""
        tree = self._instance.tree
        # Unless nodes have their own berths, every scenario is alike in that.
        differ = any("berths" in node.values for node in tree.outcomes().values())
        node_ids = list(tree.walk()) if differ else tree.lineage(tree.leaves()[0])
        return self._impossible(self._model(conditions, node_ids))

    def leave_no_plan(self, conditions: Sequence[Condition]) -> bool:
        """Tell whether the conditions cannot all hold within the stock limits."""
        variables = self._model(conditions, list(self._instance.tree.walk()))
        add_stock_balance(variables)
        return self._impossible(variables)

    def least_misses(self, kept: Collection[Miss] = ()) -> Misses | None:
        """Let the hard limits give way, but for those `kept`, by as little as possible in all."""
        return self._least_misses(list(self._instance.tree.walk()), kept)

    def sure_misses(self) -> Misses | None:
        """Find the limits that are missed on the hardest paths alone.

        This is quick on any tree, but may find none.
        """
        found = self._least_misses(_hardest_paths(self._instance), ())
        if found is None or not found.misses or found.standing != "least":
            return None
        return replace(found, standing="at-least")

    def _least_misses(self, node_ids: Sequence[int], kept: Collection[Miss]) -> Misses | None:
        variables = self._model(self.conditions, node_ids)
        add_stock_balance(variables)
        gives = _let_limits_give_way(variables, {(miss.node, miss.side) for miss in kept})
        model, total = variables.model, [(give, 1.0) for give in gives.values()]
        model.objective = expression(total)
        best = self._run(model)
        if best.values is None:
            return None
        values = best.values
        if best.claim == "optimal" and total:
            # Among equal totals, miss as late as possible.
            variables.add_row("least_total", total, "<", best.objective + _NEGLIGIBLE / 10)
            horizon, nodes = self._instance.horizon, variables.nodes
            model.objective = expression(
                [(give, horizon - nodes[node].period) for (node, _side), give in gives.items()]
            )
            latest = run(model, 0, self.deadline)
            if latest.claim == "optimal" and latest.values is not None:
                values = latest.values
        misses = [
            self._miss(node, side, values[give.idx])
            for (node, side), give in gives.items()
            if values[give.idx] > _NEGLIGIBLE
        ]
        misses.sort(key=lambda miss: -miss.amount)
        return Misses(tuple(misses), "least" if best.claim == "optimal" else "at-most")

    def _miss(self, node: int, side: Side, amount: float) -> Miss:
        least, most = hard_limits(self._instance.values(node))
        limit = least if side == "low" else most
        return Miss(node, side, limit, round(amount, 8) * self._units.volume)

    def _model(self, conditions: Sequence[Condition], node_ids: Sequence[int]) -> Variables:
        required = {each.id for each in conditions if isinstance(each, Cargo)}
        whole = self._instance
        instance = replace(
            whole,
            cargoes=tuple(replace(each, required=each.id in required) for each in whole.cargoes),
            rules=tuple(whole.rules[each] for each in conditions if isinstance(each, int)),
        )
        model = new_model(self._backend)
        variables = Variables(model, instance, node_ids, self._units, self.deadline)
        limited = {each.period for each in conditions if isinstance(each, Berths)}
        for node in variables.future():
            if node.period not in limited:
                node.values = {**node.values, "berths": math.inf}
        add_contracts(variables, [each for each in conditions if isinstance(each, Pin)])
        tighten(model)
        return variables

    def _impossible(self, variables: Variables) -> bool:
        return variables.model.num_rows > 0 and self._run(variables.model).values is None

    def _run(self, model: mip.Model) -> SolverAnswer:
        answer = run(model, 0, self.deadline)
        if answer.claim == "unfinished" and answer.values is None:
            raise OutOfTime
        return answer


def _hardest_paths(instance: Instance) -> list[int]:
    """List the paths that, in each period, need the most fuel and can take the least."""
    tree = instance.tree
    used = {ROOT: 0.0}
    chosen: dict[int, None] = {}
    for period in range(1, instance.horizon + 1):
        needs, rooms = {}, {}
        for node in tree.at_period(period):
            values = instance.values(node)
            used[node] = used[tree.parent(node)] + net_demand(values)
            needs[node], rooms[node] = (used[node] + limit for limit in hard_limits(values))
        for node in (max(needs, key=needs.__getitem__), min(rooms, key=rooms.__getitem__)):
            chosen |= dict.fromkeys(tree.lineage(node))
    return list(chosen)


def _let_limits_give_way(
    variables: Variables, kept: Collection[tuple[int, Side]]
) -> dict[tuple[int, Side], mip.Var]:
    gives: dict[tuple[int, Side], mip.Var] = {}
    for node in variables.future():
        stock = node.amounts["stock"]
        least, most = (limit / variables.scaling.volume for limit in hard_limits(node.values))
        if (node.id, "low") not in kept:
            stock.lb = -mip.INF
            give = gives[node.id, "low"] = variables.model.add_var(f"under_n{node.id}")
            variables.add_row(f"lowest_n{node.id}", [(stock, 1.0), (give, 1.0)], ">", least)
        if (node.id, "high") not in kept and most < math.inf:
            stock.ub = mip.INF
            give = gives[node.id, "high"] = variables.model.add_var(f"over_n{node.id}")
            variables.add_row(f"highest_n{node.id}", [(stock, 1.0), (give, -1.0)], "<", most)
    return gives
