"""What every kind of report is made from, and what each says of where it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from fuelplan_gui.analysis.emergency_margin import OtherMargin
from fuelplan_gui.analysis.offers import Ranking
from fuelplan_gui.analysis.order_reasons import OrderReasons
from fuelplan_gui.analysis.rules_of_thumb import Advice, what_to_do
from fuelplan_gui.analysis.supply import cash_spent, value_left
from fuelplan_gui.formats.xml_writer import fingerprint
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.language import _
from fuelplan_gui.solving.instructions import actions_at
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.actions import action_phrase
from fuelplan_gui.wording.findings.section import Section
from fuelplan_gui.wording.verdict import headline, pins_text

if TYPE_CHECKING:
    from fuelplan_gui.charts.figure import Drawing
    from fuelplan_gui.playing.results import Outlook
    from fuelplan_gui.replaying.results import Replay


@dataclass(frozen=True)
class Scenario:
    name: str
    probability: float
    cost: float
    lowest_stock: float
    final_stock: float
    # What is done after today, by period; only the periods in which something is.
    actions: list[str]
    # The cost is the one less the other.
    cash: float
    value_left: float


@dataclass(frozen=True)
class ReportedAnalysis:
    title: str
    # Each is a label, a value and a remark.
    figures: Sequence[tuple[str, str, str]] = ()
    sentences: Sequence[str] = ()
    sections: Sequence[Section] = ()
    drawing: "Drawing | None" = None
    # Ranked offers are not written from the above, but as a one-page case for the award.
    ranking: Ranking | None = None


@dataclass(frozen=True)
class Report:
    instance: Instance
    plan: Plan
    # For an instance that has no name: its file's.
    fallback_name: str = ""
    replay: "Replay | None" = None
    reasons: OrderReasons = field(default_factory=dict)
    margins: Sequence[OtherMargin] = ()
    analyses: Sequence[ReportedAnalysis] = ()
    # The scenarios through this node get a balance sheet of their own in the workbook.
    chosen: int = ROOT
    # Whether a PDF goes on to the tree, each scenario and the other charts.
    appendix: bool = False
    # With none, the figures of supply and cash are those of the tree.
    outlook: "Outlook | None" = None

    @property
    def name(self) -> str:
        return self.instance.name or self.fallback_name or _("Untitled")

    @cached_property
    def hash(self) -> str:
        return fingerprint(self.instance)

    @cached_property
    def advice(self) -> list[Advice]:
        return list(what_to_do(self.instance, self.plan))

    @property
    def later_advice(self) -> list[Advice]:
        return [each for each in self.advice if each.period]

    def origin(self) -> dict[str, str | float]:
        """The gap, a share, is the one figure among them."""
        plan = self.plan
        facts: dict[str, str | float] = {
            _("Study"): self.name,
            _("Hash (SHA-256)"): self.hash,
            _("Solver"): _(plan.method),
            _("Status"): headline(plan),
            _("Gap"): _("not known") if plan.gap is None else plan.gap,
        }
        return facts | ({_("Note"): pins_text(self.instance, plan.pins)} if plan.pins else {})

    def scenarios(self) -> list[Scenario]:
        instance, nodes = self.instance, self.plan.nodes
        actions = {
            node_id: f"{instance.period_name(len(node.path))}: "
            + "; ".join(action_phrase(instance, action) for action in actions)
            for node_id, node in nodes.items()
            if (actions := actions_at(instance, node))
        }
        found = []
        for leaf in instance.tree.at_period(instance.horizon):
            end, way = nodes[leaf], instance.tree.lineage(leaf)[1:]
            lowest = min(nodes[node_id].stock for node_id in way)
            done = [actions[node_id] for node_id in way if node_id in actions]
            name = path_text(end.path)
            found.append(
                Scenario(
                    name,
                    end.probability,
                    end.cost_so_far,
                    lowest,
                    end.stock,
                    done,
                    cash_spent(end),
                    value_left(end),
                )
            )
        return found
