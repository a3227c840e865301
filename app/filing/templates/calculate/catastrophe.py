"""S.27.01: catastrophe risk of non-life and of health."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.closing.underwriting.calculate.catastrophe import HEALTH, NON_LIFE
from app.engine.capital.catastrophe.charge import Charge
from app.engine.capital.catastrophe.exposures import Exposure
from app.engine.capital.catastrophe.health import CARE, Insured, pandemic_care_loss
from app.engine.capital.catastrophe.man_made import LIABILITY_GROUPS
from app.engine.capital.catastrophe.natural import ELSEWHERE, FRANCE, PERILS
from app.engine.capital.catastrophe.non_life import OTHER_GROUPS
from app.filing.templates.calculate.capital import simplification
from app.filing.templates.calculate.forms import Form, TemplateCell, known, unknown
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

_MAN_MADE = ("motor", "marine", "aviation", "fire", "liability", "credit")
# The columns of each peril, and its rows: specified regions, other regions, all, diversification, total.
_NATURAL = {
    "windstorm": ("C0040..C0120", "R0600 R0790 R0800 R0810 R0820"),
    "earthquake": ("C0130..C0200", "R1030 R1220 R1230 R1240 R1250"),
    "flood": ("C0210..C0290", "R1400 R1590 R1600 R1610 R1620"),
    "hail": ("C0300..C0380", "R1720 R1910 R1920 R1930 R1940"),
    "subsidence": ("C0390..C0460", "R1950 - R1950 R1960 R1970"),
}
_INJURIES = ("death", "permanent_disability", "twelve_month_disability", "medical_treatment")
_EXPOSURE = N_("From the exposures that were entered.")
_NO_DETAIL = unknown(N_("The exposures that were entered do not give this detail."))
_STEPS = (
    N_("The loss before reinsurance."),
    N_("What reinsurance takes off it."),
    N_("The premiums that reinstate the cover."),
    N_("The loss after reinsurance."),
)


@dataclass(frozen=True, eq=False)
class _Tree:
    """The nodes of one charge, named by their path beneath it, and the form that shows them."""

    form: Form
    risk: str
    nodes: Mapping[str, Charge]

    def under(self, path: str) -> list[str]:
        return [f"{path}.{part.name}".lstrip(".") for part in self.nodes[path].parts] if path in self.nodes else []

    def figure(self, path: str) -> str:
        return f"scr.{self.risk}.{path}".rstrip(".").lower()

    def detail(self, row: str, column: str, value: float | None, *paths: str) -> None:
        self.form.put(row, column, known(value, _EXPOSURE, *map(self.figure, paths), why=_NO_DETAIL.how))

    def charges(self, row: str, columns: str, *paths: str) -> None:
        """The sum of these nodes: gross, mitigation, reinstatements and net. Three columns net the reinstatements."""
        found = [path for path in paths if path in self.nodes]
        codes, nodes = self.form.layout.codes(columns), [self.nodes[path] for path in found]
        gross, net = sum(node.gross for node in nodes), sum(node.net for node in nodes)
        reinstated = sum(node.settlement.reinstated for node in nodes if node.settlement) if len(codes) == 4 else 0.0
        steps = list(zip((gross, gross - net + reinstated, reinstated, net), _STEPS, strict=True))
        for column, (value, how) in zip(codes, steps if len(codes) == 4 else [*steps[:2], steps[3]], strict=True):
            self.form.put(row, column, known(value, how if found else N_("No exposure."), *map(self.figure, found)))

    def diversification(self, row: str, columns: str, path: str) -> None:
        node, codes = self.nodes.get(path), self.form.layout.codes(columns)
        gross, net = (node.gross - sum(part.gross for part in node.parts), node.diversification) if node else (0, 0)
        for column, value in ((codes[0], gross), (codes[1], gross - net), (codes[-1], net)):
            how = N_("The aggregated charge less the sum of its parts.")
            self.form.put(row, column, known(value, how, self.figure(path)))

    def aggregation(self, rows: str, columns: str, path: str) -> None:
        before, effect, after = rows.split()
        if path in self.nodes:
            self.charges(before, columns, *self.under(path))
            self.diversification(effect, columns, path)
            self.charges(after, columns, path)


def catastrophe_risk(sources: FilingSources) -> Form:
    form, summary = sources.form("S.27.01.01"), "C0010..C0030"
    business = sources.assessment.underwriting.business
    if tree := _tree(form, sources, NON_LIFE, "R0010..R0210", "R0210"):
        paths = ("natural", *(f"natural.{peril}" for peril in PERILS), "property_reinsurance", "man_made")
        paths = (*paths, *(f"man_made.{name}" for name in _MAN_MADE), "other")
        for row, path in zip(form.layout.codes("R0010..R0060 R0080..R0150 R0170"), paths, strict=True):
            tree.charges(row, summary, path)
        for row, path in (("R0070", "natural"), ("R0160", "man_made"), ("R0180", "other")):
            tree.diversification(row, summary, path)
        tree.aggregation("R0190 R0200 R0210", summary, "")
        exposures = business.non_life.exposures if business.non_life else ()
        for peril in PERILS:
            _natural(tree, peril, exposures)
        _man_made(tree, exposures)
        _on_premiums(tree)
        _simplifications(tree, sources)
    if tree := _tree(form, sources, HEALTH, "R0300..R0340", "R0300"):
        paths = ("", "mass_accident", "accident_concentration", "pandemic")
        for row, path in zip(form.layout.codes("R0300..R0330"), paths, strict=True):
            tree.charges(row, summary, path)
        tree.diversification("R0340", summary, "")
        groups = business.health.groups if business.health else ()
        _accidents(tree, groups)
        _pandemic(tree, sources, [one for one in groups if one.people and not one.workers_compensation])
    return form


def _tree(form: Form, sources: FilingSources, risk: str, rows: str, total: str) -> _Tree | None:
    if why := sources.no_detail(risk):
        if sources.undertaking.in_module(risk.partition(".")[0]).any() or sources.charge(risk).value:
            form.fill(rows, "C0010..C0030", why)
            form.put(total, "C0030", sources.charge(risk))
        return None
    charge = sources.assessment.underwriting.catastrophes[risk].charge
    return _Tree(form, risk, {".".join(path[1:]): node for path, node in charge.walk()}) if charge else None


def _natural(tree: _Tree, peril: str, exposures: Sequence[Exposure]) -> None:
    form, path = tree.form, f"natural.{peril}"
    if path not in tree.nodes:
        return
    columns, (specified, others, everywhere, effect, total) = _NATURAL[peril][0], _NATURAL[peril][1].split()
    premiums, exposure, loss, factor, *rest = form.layout.codes(columns)
    charges, elsewhere = " ".join(rest[-4:]), f"{path}.{ELSEWHERE}"

    def regions(row: str, *paths: str) -> None:
        insured, lost = (sum(tree.nodes[one].details[key] for one in paths) for key in ("exposure", "specified_loss"))
        tree.detail(row, exposure, insured or None, *paths)
        how = N_("The region's factor × the weighted sums insured, aggregated over its zones, plus any entered loss.")
        form.put(row, loss, known(lost, how, *map(tree.figure, paths)))
        how = N_("The specified loss over the exposure.")
        form.put(row, factor, known(lost / insured if insured else None, how, why=_NO_DETAIL.how))
        form.put(row, premiums, _NO_DETAIL)
        tree.charges(row, charges, *paths)

    own, rows = [one for one in tree.under(path) if one != elsewhere], form.layout.keyed(exposure)
    for region in own:
        node = tree.nodes[region]
        regions(row := rows.get(node.name, ""), region)
        if "scenario_a" in node.details:
            worse = "B" if node.details["scenario_b"] > node.details["scenario_a"] * (1 + 1e-12) else "A"
            form.put(row, rest[0], TemplateCell(worse, N_("The worse scenario after reinsurance.")))
    if own:
        regions(specified, *own)
    if elsewhere in tree.nodes:
        abroad = [one for one in exposures if one.kind == f"{peril}_elsewhere"]
        for region, row in form.layout.keyed(premiums).items():
            if any(one.region is None for one in abroad):
                form.put(row, premiums, _NO_DETAIL)
            elif amount := sum(one.amount for one in abroad if str(one.region) == region):
                tree.detail(row, premiums, amount, elsewhere)
        tree.detail(others, premiums, tree.nodes[elsewhere].details["exposure"], elsewhere)
        tree.charges(others, charges, elsewhere)
    tree.aggregation(f"{everywhere} {effect} {total}", charges, path)


def _man_made(tree: _Tree, exposures: Sequence[Exposure]) -> None:
    form = tree.form
    for name, row, charges, untold in (
        ("motor", "R2100", "C0540..C0570", ""),
        ("marine.vessel", "R2200", "C0610..C0640", "C0580..C0600 C0650"),
        ("marine.platform", "R2300", "C0710..C0740", "C0660..C0700 C0750"),
        ("aviation", "R2500", "C0810..C0840", "C0790 C0800"),
        ("fire", "R2600", "C0850..C0880", ""),
        ("credit.defaults", "R2920", "C1010..C1040", ""),
        ("credit.recession", "R3000", "C1060..C1090", ""),
    ):
        if f"man_made.{name}" in tree.nodes:
            tree.charges(row, charges, f"man_made.{name}")
            form.fill(row, untold, _NO_DETAIL)
    for name, row, column, key in (
        ("motor", "R2100", "C0520", "vehicles_above"),
        ("motor", "R2100", "C0530", "vehicles_below"),
        ("credit.defaults", "R2920", "C0990", "exposure"),
        ("credit.recession", "R3000", "C1050", "exposure"),
    ):
        if node := tree.nodes.get(f"man_made.{name}"):
            tree.detail(row, column, node.details[key], f"man_made.{name}")
    if node := tree.nodes.get("man_made.credit.defaults"):
        form.fill("R2900 R2910", "C0990..C1040", _NO_DETAIL)
        tree.detail("R2920", "C1000", node.gross / node.details["exposure"], "man_made.credit.defaults")
    if any(one.kind in ("vessel", "tanker") for one in exposures):
        form.put("R2421", "C0781", _NO_DETAIL)
    tree.aggregation("R2400 R2410 R2420", "C0760..C0780", "man_made.marine")
    tree.aggregation("R3100 R3110 R3120", "C1100..C1120", "man_made.credit")
    tree.aggregation("R2800 R2810 R2820", "C0960..C0980", "man_made.liability")
    for group, row in zip(LIABILITY_GROUPS, form.layout.codes("R2700..R2740"), strict=True):
        if node := tree.nodes.get(path := f"man_made.liability.{group}"):
            tree.detail(row, "C0890", node.details["exposure"], path)
            if limits := [one.limit for one in exposures if one.kind == group and one.amount]:
                tree.detail(row, "C0900", max(one or 0.0 for one in limits) if all(limits) else None, path)
            tree.detail(row, "C0910", node.details["claims"], path)
            tree.charges(row, "C0920..C0950", path)
    if groups := tree.under("man_made.liability"):
        tree.detail("R2750", "C0890", sum(tree.nodes[path].details["exposure"] for path in groups), *groups)
        tree.charges("R2750", "C0920..C0950", *groups)


def _on_premiums(tree: _Tree) -> None:
    if node := tree.nodes.get("property_reinsurance"):
        tree.detail("R2000", "C0470", node.details["exposure"], "property_reinsurance")
        tree.charges("R2000", "C0480..C0510", "property_reinsurance")
    for group, row in zip(OTHER_GROUPS, tree.form.layout.codes("R3200..R3240"), strict=True):
        if node := tree.nodes.get(path := f"other.{group}"):
            tree.detail(row, "C1130", node.details["exposure"], path)
            tree.charges(row, "C1140..C1160", path)
    tree.aggregation("R3250 R3260 R3270", "C1140..C1160", "other")


def _simplifications(tree: _Tree, sources: FilingSources) -> None:
    tree.form.fill("R0001 R0002", "C0001", simplification(sources, NON_LIFE, "9"))
    if "man_made.fire" in tree.nodes:
        why = N_("Only you can say whether the concentrations were found with the simplification of Article 90c.")
        tree.form.put("R0001", "C0001", unknown(why))
    losses = sources.assessment.underwriting.catastrophes[NON_LIFE].regional
    if any(loss.region != FRANCE or loss.sums_insured[0] or not loss.factor for loss in losses):
        why = N_("Some sums insured have no zone, so Article 90b may apply. Choose the option that says so.")
        tree.form.put("R0002", "C0001", unknown(why))


def _accidents(tree: _Tree, groups: Sequence[Insured]) -> None:
    codes, rows = tree.form.layout.codes("C1170..C1260"), tree.form.layout.keyed("C1270")
    for path in tree.under("mass_accident"):
        node = tree.nodes[path]
        row = rows.get(node.name, "")
        residents = [one for one in groups if one.country == node.name and not one.workers_compensation]
        for injury, people, benefits in zip(_INJURIES, codes[::2], codes[1::2], strict=True):
            tree.detail(row, people, sum(one.people for one in residents if one.benefits[injury]), path)
            tree.detail(row, benefits, node.details[injury], path)
        tree.charges(row, "C1270..C1300", path)
    tree.aggregation("R3610 R3620 R3630", "C1270..C1300", "mass_accident")
    rows = tree.form.layout.keyed("C1370")
    for path in tree.under("accident_concentration"):
        node = tree.nodes[path]
        if not (row := rows.get(node.name, "")):
            _other_country(tree.form, "23", node.name)
            continue
        tree.detail(row, "C1310", node.details["people"], path)
        for injury, column in zip(_INJURIES, tree.form.layout.codes("C1320..C1360"), strict=True):
            insured = sum(one.in_largest_building * one.benefits[injury] for one in groups if one.country == node.name)
            tree.detail(row, column, insured / node.details["people"], path)
        tree.charges(row, "C1370..C1400", path)
    tree.aggregation("R4020 R4030 R4040", "C1370..C1400", "accident_concentration")


def _other_country(form: Form, table: str, country: str) -> None:
    key, *columns = form.layout.open_tables[table].slots
    form.add_line(table, {key: country, **dict.fromkeys(columns, _NO_DETAIL)})


def _pandemic(tree: _Tree, sources: FilingSources, groups: Sequence[Insured]) -> None:
    if (node := tree.nodes.get("pandemic")) is None:
        return
    form, covered = tree.form, [one for one in groups if any(one.benefits[care] for care in CARE)]
    codes, rows = form.layout.codes("C1450..C1500"), form.layout.keyed("C1510")
    rules = sources.assessment.rules.unread()
    for country in sorted({one.country for one in covered}):
        if (row := rows.get(country)) is None:
            _other_country(form, "24", country)
            continue
        residents = [one for one in covered if one.country == country]
        costs = {care: sum(one.people * one.benefits[care] for one in residents) for care in CARE}
        people = sum(one.people for one in residents)
        tree.detail(row, "C1440", people, "pandemic")
        for care, unit_cost, used in zip(CARE, codes[::2], codes[1::2], strict=True):
            share = rules[f"health_catastrophe.care.{care}"]
            tree.detail(row, unit_cost, costs[care] / people, "pandemic")
            form.put(row, used, known(share, N_("The share that Annex XVI gives.")))
        loss = pandemic_care_loss(costs, rules)
        form.put(row, "C1510", known(loss, _STEPS[0], tree.figure("pandemic")))
    tree.detail("R4420", "C1420", sum(one.people for one in groups if one.benefits["pandemic_disability"]), "pandemic")
    tree.detail("R4420", "C1430", node.details["income_exposure"], "pandemic")
    tree.charges("R4420", "C1510..C1540", "pandemic")
