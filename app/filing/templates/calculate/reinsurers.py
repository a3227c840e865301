"""S.31.01, what each reinsurer owes; S.30.03 and S.30.04, the coming year's treaties and their shares."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from math import isfinite

import numpy as np

from app.closing.investments.inputs.codes import EURO, issuer_country
from app.closing.investments.inputs.tables import UNRATED_STEP
from app.closing.recoverables.position import net_position
from app.closing.reinsurance.calculate.programme import for_catastrophes, is_implied
from app.closing.reinsurance.inputs import PROGRAMME
from app.engine.counterparty_default import Counterparty
from app.engine.provisions.owed import pooled_shares
from app.engine.reinsurance.programme import InuringTreaty
from app.filing.templates.calculate.codes import Answers, EntityCodes
from app.filing.templates.calculate.forms import NOT_APPLIED, Form, LineValue
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.inputs import NO_CODE
from app.language import N_
from app.model.figures import Rows
from app.model.parsing import fold

Values = dict[str, LineValue]

_IN_CODES = N_("Enter it in the counterparty codes.")
_FROM_COUNTERPARTIES = N_("From the counterparties and their codes.")
_TERMS = N_("From the treaty's row for the coming year, or from the segment's ceded share.")
_IN_PROGRAMME = N_("Give it in the reinsurance programme, or type it.")
_KINDS = {"quota_share": "1", "surplus": "3", "per_risk": "5", "per_event": "6", "stop_loss": "12"}
_UNLIMITED = "11"


def share_of_reinsurers(sources: FilingSources) -> Iterator[Form]:
    if not (balances := net_position(sources.results).reinsurers):
        return
    form, entities, life = sources.form("S.31.01.01"), EntityCodes(sources.closing), sources.in_lines(range(29, 37))
    sheet, assessed = sources.assessment.sheet, sources.assessment.underwriting.default.counterparties
    accounts = (sheet.entries.get(f"reinsurance_{side}") for side in ("receivables", "payables"))
    is_settled = bool(sheet) and not any(one and one.solvency for one in accounts)
    for balance in balances:
        one = balance.reinsurer
        values: Values = {
            "C0040": _code(entities, one.name),
            "C0060": float(balance.premiums[~life].sum()),
            "C0070": float(balance.claims[~life].sum()),
            "C0080": float((balance.claims + balance.premiums)[life].sum()),
            "C0090": float(balance.adjustment.sum()),
            "C0100": balance.recoverables,
            "C0110": 0.0 if is_settled else None,
            "C0120": float(one.collateral),
            "C0130": 0.0,
            "C0140": float(one.deposit),
            "C0150": float(one.collateral + one.deposit),
            "C0155": EURO,
            "C0250": float(sum(own.mitigation for own in assessed if (own.name, own.kind) == (one.name, one.kind))),
            "C0260": entities.of(one.name),
        }
        form.add_line("01", values, one.name)
    _describe(form, entities, (one.reinsurer for one in balances), "C0160 C0180 C0190 C0200 C0210 C0220 C0230")
    form.explain("01", "C0040 C0120 C0140 C0150 C0155 C0260", _FROM_COUNTERPARTIES, _IN_CODES)
    form.explain("01", "C0060 C0070 C0080", N_("This reinsurer's part of the ceded best estimate, before default."))
    form.explain("01", "C0090 C0100", N_("Its adjustment for default, and its recoverables after that adjustment."))
    why = N_("The balance sheet does not split the reinsurers' accounts by name. Type it.")
    form.explain("01", "C0110", N_("The balance sheet has no such item."), why)
    form.explain("01", "C0130", NOT_APPLIED)
    form.explain("01", "C0250", N_("Its risk-mitigating effect in the counterparty default module."))
    yield form


def _code(entities: EntityCodes, name: str) -> str | None:
    """It is a key, so a reinsurer with no LEI takes its name as a specific code."""
    return f"SC/{name}" if (code := entities.of(name)) == NO_CODE else code


def _describe(form: Form, entities: EntityCodes, reinsurers: Iterable[Counterparty], columns: str) -> None:
    code, name, kind, country, rating, agency, step = columns.split()
    answers = Answers(form.layout.open_tables["02"].slots)
    for one in {one.name: one for one in reinsurers}.values():
        row = entities.rows.get(fold(one.name), {})
        values: Values = {code: _code(entities, one.name), name: one.name}
        values[kind] = answers.of(kind, row.get("reinsurer_type"))
        values[country] = answers.of(country, issuer_country(row.get("country"), None) or row.get("country"))
        values[step] = str(UNRATED_STEP if one.credit_step is None else one.credit_step)
        if one.credit_step is not None:
            values[rating], values[agency] = row.get("rating"), answers.agency(agency, row.get("rating_agency"))
        form.add_line("02", values, one.name)
    form.explain("02", columns, _FROM_COUNTERPARTIES, _IN_CODES)


class _Treaty:
    """One of the coming year."""

    def __init__(self, sources: FilingSources, treaty: InuringTreaty, year: int) -> None:
        self.treaty, self.year, layer = treaty, year, treaty.layer
        covered = [one for one, held in zip(sources.undertaking.segments, treaty.segments, strict=True) if held]
        self.names, self.subject = [one.name for one in covered], float(sum(one.premiums.next for one in covered))
        lines = [one.line.number for one in covered]
        self.line = max(lines, key=lambda line: sum(one.premiums.next for one in covered if one.line.number == line))
        self.premium = layer.share * self.subject if treaty.shares_everything else treaty.premium
        is_yearly = treaty.kind == "stop_loss"
        self.priority = layer.aggregate_deductible if is_yearly else layer.deductible
        self.cover = layer.aggregate_limit if is_yearly else layer.limit
        self.keys: Values = {"C0010": str(year), "C0020": treaty.code or treaty.name}
        self.rows: Rows = {} if treaty.row is None else {PROGRAMME.name: (treaty.row,)}

    def terms(self) -> Values:
        treaty, layer = self.treaty, self.treaty.layer
        is_unlimited = treaty.kind in ("per_risk", "per_event") and not isfinite(self.cover)
        values = self.keys | {"C0070": str(self.line), "C0060": "2", "C0130": EURO, "C0100": None, "C0140": None}
        values["C0080"] = " + ".join(self.names)
        values["C0090"] = _UNLIMITED if is_unlimited else _KINDS[treaty.kind]
        for column, given, usual in (("C0110", treaty.inception, (1, 1)), ("C0120", treaty.expiry, (12, 31))):
            # A row that runs for several years holds the dates of its first.
            is_current = given and (given.year >= self.year or (column == "C0110" and self._runs_on))
            values[column] = (given if given and is_current else date(self.year, *usual)).isoformat()
        placed = 1.0 if treaty.is_proportional else layer.share
        values["C0160"] = None if self.premium is None or not placed else float(self.premium / placed)
        return values | (self._proportional() if treaty.is_proportional else self._layer())

    @property
    def _runs_on(self) -> bool:
        return bool(self.treaty.expiry and self.treaty.expiry.year >= self.year)

    def _proportional(self) -> Values:
        terms = self.treaty.commission
        values: Values = {"C0200": float(1 - self.treaty.layer.share), "C0390": "2" if terms.highest is None else "1"}
        if terms.highest is None:
            return values | dict.fromkeys(("C0420", "C0430", "C0440"), float(terms.rate))
        scale = (terms.best_loss_ratio, terms.worst_loss_ratio, terms.rate, terms.highest)
        return values | dict(zip(("C0400", "C0410", "C0420", "C0430"), map(float, scale), strict=True))

    def _layer(self) -> Values:
        layer = self.treaty.layer
        values: Values = {"C0150": self.subject, "C0190": float(self.priority), "C0380": "1", "C0390": "2"}
        if layer.aggregate_deductible and self.treaty.kind != "stop_loss":
            values["C0170"] = float(layer.aggregate_deductible)
        amounts = {"C0210": self.priority + self.cover, "C0230": self.cover, "C0240": layer.capacity}
        amounts |= {"C0245": self.cover * layer.share, "C0250": layer.reinstatements}
        return values | {column: float(amount) for column, amount in amounts.items() if isfinite(amount)}


def _coming(sources: FilingSources) -> Iterator[_Treaty]:
    programme = sources.assessment.underwriting.business.reinsurance
    for treaty in for_catastrophes(programme.treaties, sources.undertaking.segments, programme.year):
        if is_implied(treaty):
            treaty = replace(treaty, commission=programme.flat[int(np.argmax(treaty.segments))].commission)
        if treaty.segments.any():
            yield _Treaty(sources, treaty, programme.year)


def outgoing_programme(sources: FilingSources) -> Iterator[Form]:
    form, segments = sources.form("S.30.03.01"), sources.undertaking.segments
    for one in _coming(sources):
        values = one.terms()
        if one.treaty.commission.highest is not None:
            planned = [own.premiums for own in segments if own.name in one.names]
            claims = sum(own.next * own.loss_ratio for own in planned)
            scale = replace(one.treaty.commission, profit_share=0.0)
            values["C0440"] = float(scale.at(claims / one.subject)) if one.subject else None
        form.add_line("01", values, one.treaty.name, one.rows)
    form.explain("01", " ".join(form.layout.open_tables["01"].slots), _TERMS, _IN_PROGRAMME)
    form.explain("01", "C0010", N_("The year of the programme."))
    form.explain("01", "C0060", N_("Margelle takes every cession as traditional reinsurance."))
    form.explain("01", "C0070", N_("Of the lines that the treaty covers, the one with the most premiums."))
    form.explain("01", "C0100 C0140", _TERMS)
    form.explain("01", "C0150", N_("Next year's gross premiums of the segments that it covers."))
    form.explain("01", "C0160", N_("The ceded premiums of next year; for a layer, at 100 %."), _IN_PROGRAMME)
    form.explain("01", "C0210", N_("The top of the layer: its deductible plus its size."))
    form.explain("01", "C0380", N_("Margelle holds the treaty's premium as a fixed amount."))
    form.explain("01", "C0440", N_("The commission at next year's loss ratio, without profit commission."))
    if form.lines:
        yield form


def _collateral_type(reinsurer: Counterparty) -> str | None:
    if not reinsurer.collateral:
        return "2" if reinsurer.deposit else "5"
    # Pledged securities are neither cash nor a letter of credit.
    return "4" if reinsurer.collateral_kind.startswith("pledged") and not reinsurer.deposit else None


def outgoing_shares(sources: FilingSources) -> Iterator[Form]:
    form, entities = sources.form("S.30.04.01"), EntityCodes(sources.closing)
    listed = [one for one in sources.undertaking.counterparties if one.kind == "reinsurer"]
    by_name, named = {one.name: one for one in listed}, list[Counterparty]()
    pooled = list(zip((one.name for one in listed), pooled_shares(listed).tolist(), strict=True)) if listed else []
    for one in _coming(sources):
        panel = [(name, share) for name, share in one.treaty.reinsurers or pooled if share]
        placed = 1.0 if one.treaty.is_proportional else one.treaty.layer.share
        if not panel:
            form.add_line("01", one.keys | {"C0050": None, "C0100": None}, one.treaty.name, one.rows)
        for name, share in panel:
            named.append(reinsurer := by_name[name])
            values = one.keys | {"C0050": _code(entities, name), "C0100": float(share * placed)}
            values["C0120"] = _collateral_type(reinsurer)
            values["C0160"] = None if one.premium is None else float(share * one.premium)
            if not one.treaty.is_proportional and isfinite(one.cover):
                values["C0110"] = float(share * placed * one.cover)
            form.add_line("01", values, f"{one.treaty.name} / {name}", one.rows)
    _describe(form, entities, named, "C0180 C0200 C0210 C0220 C0230 C0240 C0250")
    form.explain("01", "C0010", N_("The year of the programme."))
    form.explain("01", "C0020", _TERMS)
    form.explain("01", "C0050", _FROM_COUNTERPARTIES, _IN_CODES)
    form.explain("01", "C0120", _FROM_COUNTERPARTIES)
    how = N_("By the reinsurer's share of this treaty, or else its share in the table of counterparties.")
    form.explain("01", "C0100 C0110 C0160", how, _IN_PROGRAMME)
    if form.lines:
        yield form
