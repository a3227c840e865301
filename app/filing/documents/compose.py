"""A document from its outline, the drafted passages and her texts, and the list of what it still lacks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from app import __version__
from app.closing.rules.inputs import RULE_SETS
from app.filing.documents.description import Description, Element, Heading, Passage
from app.filing.documents.drafts.annex import empty_public_cells, public_templates
from app.filing.documents.facts import Facts
from app.filing.documents.inputs import KINDS
from app.filing.documents.outline import Entry, Topic
from app.filing.documents.outlines import OUTLINES, SECTION_KEYS
from app.filing.documents.texts import OwnText, own_texts
from app.filing.documents.wording import elided
from app.filing.reports.report import AUTHOR
from app.language import _
from app.model.closing import UNDERTAKING
from app.model.fingerprint import fingerprint

_BULLETS = ("- ", "– ", "• ")


@dataclass(frozen=True)
class Gap:
    reason: str
    entry: Entry | None = None  # None for the document as a whole

    def __str__(self) -> str:
        if self.entry is None:
            return self.reason
        place = f"{self.entry.number} {_(self.entry.topic.title)}".strip()
        return _("{place}: {text}").format(place=place, text=self.reason)


class Drafts:
    """All that Margelle can write of one closing. Her texts are given apart, so editing them recomputes nothing."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self._drafted: dict[Topic, list[str | Element]] = {}

    def of(self, topic: Topic) -> list[str | Element]:
        if topic not in self._drafted:
            self._drafted[topic] = [one for one in topic.draft(self.facts) if one] if topic.draft else []
        return self._drafted[topic]

    def passage(self, topic: Topic) -> str:
        """The drafted sentences, a paragraph to a line, with their citations unresolved."""
        return "\n".join(elided(one) for one in self.of(topic) if isinstance(one, str))

    @cached_property
    def _empty_cells(self) -> int:
        return empty_public_cells(self.facts.filing)

    def gaps(self, kind: str, texts: Mapping[str, OwnText]) -> list[Gap]:
        outline, found = OUTLINES[kind], []
        if not self.facts.has("coverage.scr"):
            found.append(Gap(_("The coverage of the SCR is not computed.")))
        if count := len(self.facts.results.unexplained):
            found.append(Gap(_("Warnings that are neither mended nor accepted: {count}.").format(count=count)))
        if kind == "orsa" and not self.facts.has_orsa:
            found.append(Gap(_("The closing holds no ORSA.")))
        if outline.has_templates and not any(form.public for form in self.facts.filing.forms):
            found.append(Gap(_("Only a year-end closing has public templates.")))
        if outline.has_templates and self._empty_cells:
            found.append(Gap(_("Empty cells in the public templates: {count}.").format(count=self._empty_cells)))
        for key in sorted(texts.keys() - SECTION_KEYS):
            found.append(Gap(_("A text is for “{section}”, which is a section of no document.").format(section=key)))
        reasons = ((entry, self.lack(entry.topic, texts.get(entry.topic.key))) for entry in outline.entries())
        return found + [Gap(reason, entry) for entry, reason in reasons if reason]

    def lack(self, topic: Topic, own: OwnText | None) -> str:
        if own is None:
            return _("still to write") if topic.asks else ""
        if unknown := own.unknown_citations(self.facts):
            return _("cites what this closing does not have: {names}").format(names=", ".join(unknown))
        if own.is_carried:
            return _("carried from the previous closing, to review")
        return _("written before the inputs changed, to review") if own.is_outdated(self.facts) else ""

    def described(self, kind: str, texts: Mapping[str, OwnText] | None = None) -> Description:
        facts, outline = self.facts, OUTLINES[kind]
        texts = own_texts(facts.closing) if texts is None else texts
        gaps = self.gaps(kind, texts)
        elements: list[Element] = []
        for entry in outline.entries():
            starts_page = outline.starts_pages and entry.level == 1 and bool(entry.number)
            elements.append(Heading(entry.number, _(entry.topic.title), entry.level, starts_page))
            elements += self.section(entry.topic, texts.get(entry.topic.key))
        if outline.has_templates:
            elements += public_templates(facts.filing)
        signature = (f"{_('Signing actuary')}\n{facts.closing[AUTHOR] or ''}", _("Date"), _("Signature"))
        return Description(
            title=_(KINDS[kind]),
            undertaking=facts.closing[UNDERTAKING] or "",
            subtitle=_("Position at {day}").format(day=facts.day),
            facts=self._cover(gaps),
            signature=signature if outline.is_signed else (),
            draft_mark=_("DRAFT") if gaps else "",
            is_brief=outline.is_brief,
            elements=elements,
        )

    def _cover(self, gaps: list[Gap]) -> dict[str, str]:
        rounding = _("In thousands of euros (k€). Each is rounded, so a total may differ from the sum of its terms.")
        reasons = [gap.reason for gap in gaps if gap.entry is None]
        if count := len(gaps) - len(reasons):
            reasons.append(_("Sections to write or to review: {count}.").format(count=count))
        return {
            **({_("Why it is a draft"): " ".join(reasons)} if gaps else {}),
            _("Rules"): _(RULE_SETS[self.facts.valuation.assessment.rules.name]),
            _("Amounts"): rounding,
            _("Reference of the calculation"): f"Margelle {__version__} · {fingerprint(self.facts.closing)}",
        }

    def section(self, topic: Topic, own: OwnText | None) -> Iterator[Element]:
        """Her text follows the draft, or stands where the drafted sentences began. An alert always stays."""
        hers = [_passage(line) for line in own.resolved(self.facts).splitlines() if line.strip()] if own else []
        for item in self.of(topic):
            if not isinstance(item, str):
                yield item
            elif own and own.replaces:
                yield from hers
                hers = []
            else:
                yield _passage(self.facts.resolved(elided(item)))
        yield from hers
        if own and self.lack(topic, own):
            yield Passage(_("This text has not yet been reviewed for this closing."), "gap")
        elif topic.asks and not own:
            partly = _("This section is not yet complete.")
            yield Passage(partly if self.of(topic) else _("This section is not yet written."), "gap")


def _passage(line: str) -> Passage:
    line = line.strip()
    return Passage(line[2:].strip(), "bullet") if line.startswith(_BULLETS) else Passage(line)
