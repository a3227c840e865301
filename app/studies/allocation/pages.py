"""The step of capital allocation: the dependence tree, its calibration, and each risk's share of the capital."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from app.language import N_, _
from app.model.closing import Closing
from app.model.display import amount_decimals, show_number
from app.model.fields import Choice, Field
from app.model.pages import Page, RowTree, Step
from app.model.results import Results
from app.model.tables import Declaration
from app.studies.allocation import inputs as tables
from app.studies.allocation.calculate import editing
from app.studies.allocation.calculate.outline import NAME, NAMED, PARENT, Branch, outline
from app.studies.allocation.inputs import READS, TITLE, WITHOUT_PARAMETER
from app.studies.treaty.inputs.tables import TERMS

if TYPE_CHECKING:
    from app.studies.allocation.calculate.dependence import RiskTree

_PAIRS = N_("Some pairs of its members have their own correlation: see Dependence › Correlations.")
_PRIOR = N_("The tau above is only the prior. The tree shows the posterior: see Dependence › PrObEx.")
_UNCALIBRATED = N_("No group is calibrated by PrObEx. Give observations or experts' opinions.")


def _simulated(*exhibits: str, settings: tuple[Field, ...] = ()) -> Page:
    return Page(exhibits, settings=settings, simulated=True)


def _fields(table: Declaration) -> Iterator[Field]:
    for field in table.columns:
        if field.key in (PARENT[table], *NAMED):
            yield Choice(field.key, field.label, field.help)
        elif isinstance(field, Choice) and field.required:
            yield replace(field, default="")  # so that it offers no automatic choice
        else:
            yield field


def _relevant(branch: Branch) -> Iterator[str]:
    cells = branch.filled
    yield from (NAME[branch.table.declaration], PARENT[branch.table.declaration])
    if not branch.is_group:
        yield from ("distribution", "scale", *READS.get(cells["distribution"], ()))
        return
    yield "copula"
    if cells["copula"] not in WITHOUT_PARAMETER:
        yield from ("tau", "parameter", "calibration", *["freedom"] * (cells["copula"] == "student"))
        yield from ["prior_deviation"] * (cells["calibration"] in (None, "probex"))


def _offers(closing: Closing, branch: Branch, branches: Sequence[Branch]) -> dict[str, tuple[str, list[str]]]:
    holders = [one.name for one in branches if editing.can_hold(one, branch)]
    return {
        PARENT[branch.table.declaration]: (_("Top of the tree"), holders),
        "segment": ("", editing.reserved_segments(closing)),
        "treaty": ("", [str(row["treaty"]) for row in closing[TERMS].rows if "treaty" in row]),
    }


def _tree(results: Results) -> "RiskTree | None":
    if "allocation" not in results.studies:
        return None
    from app.studies.allocation.calculate.dependence import RiskTree  # it needs scipy, which is slow to import

    return results.get(RiskTree)


def _taus_and_shares(results: Results, branches: Sequence[Branch]) -> Iterator[tuple[str, str]]:
    model = _tree(results)
    figures = results.studies["allocation"].figures if model else {}
    decimals = amount_decimals(max((abs(one.value) for one in figures.values()), default=0))
    for branch in branches:
        tau, share = model.tau_of(branch) if model else None, figures.get(branch.figure("euler"))
        yield "" if tau is None else show_number(tau, 2), show_number(share.value, decimals) if share else ""


def _remark(results: Results, branch: Branch) -> str:
    if not ((model := _tree(results)) and branch.is_group and (found := model.dependences.get(branch.name))):
        return ""
    return "\n\n".join(_(text) for text, holds in ((_PAIRS, found.copula.pairs), (_PRIOR, found.beliefs)) if holds)


_TREE = RowTree(
    "dependence_tree",
    N_("Dependence tree"),
    headings=(N_("Group or risk"), N_("Copula or distribution"), N_("Tau"), N_("Allocated")),
    hint=N_("Drag a row onto a group to move it."),
    forms={table.name: tuple(_fields(table)) for table in NAME},
    additions={tables.RISKS.name: ("add_risk", N_("Add a risk")), tables.GROUPS.name: ("add_group", N_("Add a group"))},
    nodes=lambda closing: (one for top in outline(closing) if not top.holder for one in top.walk()),
    added=lambda closing, table, near: editing.with_new(closing, closing.catalogue.tables[table], near),
    removed=editing.removed,
    moved=editing.moved,
    changed=editing.with_cell,
    relevant=_relevant,
    offers=_offers,
    figures=_taus_and_shares,
    remark=_remark,
)

STEP = Step(
    "allocation",
    TITLE,
    N_("How much capital do the risks need together, and what is each one's share?"),
    welcome=N_(
        "Arrange your risks in a tree: simulated reserves, treaties, or distributions that you give. Choose the copula "
        "that joins each group. Margelle simulates the whole, measures its capital, and shares it between the risks "
        "by six methods. The study starts with this closing's reserves, and changes none of its figures."
    ),
    self_test={tables.SIMULATIONS: 2000},  # enough for a tail
    starter=editing.started,
    headlines=("allocation.capital", "allocation.undiversified", "allocation.diversification_benefit"),
    groups={
        N_("Tree"): {
            N_("Shape"): Page(simulated=True, below=_TREE),
            N_("Groups"): Page(tables=(tables.GROUPS,)),
            N_("Risks"): Page(tables=(tables.RISKS,)),
            N_("Listed losses"): Page(tables=(tables.LOSSES,)),
            N_("Overview"): Page(("tree",)),
        },
        N_("Dependence"): {
            N_("Copulas"): Page(("copulas",)),
            N_("PrObEx"): Page(("calibration",), empty=_UNCALIBRATED),
            N_("Posterior"): Page(("posteriors",), empty=_UNCALIBRATED),
            N_("Experts"): Page(("opinions",), (tables.EXPERTS,), empty=_UNCALIBRATED),
            N_("Observations"): Page(tables=(tables.OBSERVATIONS,)),
            N_("Correlations"): Page(tables=(tables.CORRELATIONS,)),
        },
        N_("Capital"): {
            N_("By Euler"): _simulated("capital", settings=tables.SETTINGS),
            N_("Risk measures"): _simulated("measures"),
            N_("Levels"): _simulated("levels", settings=tables.SETTINGS),
            N_("Distribution"): _simulated("histogram"),
            N_("Other copulas"): _simulated("families"),
            N_("Implied correlations"): _simulated("correlations"),
        },
        N_("Allocation"): {
            N_("Methods"): _simulated("methods"),
            N_("Methods, as a chart"): _simulated("methods_chart"),
            N_("Alone and together"): _simulated("shares"),
        },
        N_("Diversification"): {
            N_("Functions"): _simulated("functions"),
            N_("Weighted TVaR"): _simulated("approximations"),
            N_("Weights"): _simulated("weights"),
        },
    },
)
