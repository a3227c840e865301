"""Her own text for a section: how it is kept, and how its citations become figures."""

import re
from dataclasses import dataclass

from app.filing.documents.facts import Facts
from app.filing.documents.inputs import TEXTS
from app.model.closing import Closing
from app.model.fingerprint import whole_fingerprint

_CITATION = re.compile(r"\{([^{}\n]+)\}")


@dataclass(frozen=True)
class OwnText:
    text: str = ""
    replaces: bool = False
    is_carried: bool = False  # from an earlier closing, and not read since
    written_on: str = ""

    def is_outdated(self, facts: Facts) -> bool:
        """Its citations follow the figures, but a word such as “rise” that she took from the draft does not."""
        return self.replaces and self.written_on not in ("", facts.fingerprint)

    def resolved(self, facts: Facts) -> str:
        return _CITATION.sub(lambda match: facts.text_of(match[1].strip()) or match[0], self.text)

    def unknown_citations(self, facts: Facts) -> list[str]:
        return [match[0] for match in _CITATION.finditer(self.text) if not facts.text_of(match[1].strip())]


def own_texts(closing: Closing) -> dict[str, OwnText]:
    return {
        row["section"]: OwnText(row["text"], row["replaces"], row["to_review"], row["written_on"] or "")
        for row in closing[TEXTS].filled()
        if row["text"]
    }


def with_text(closing: Closing, section: str, text: str, replaces: bool = False) -> Closing:
    """What she has just written or read needs no review."""
    if not (cleaned := TEXTS.column("text").parse(text)):
        return closing.with_rows(TEXTS, (row for row in closing[TEXTS].rows if row.get("section") != section))
    written_on = whole_fingerprint(closing) if replaces else None
    cells = {"text": cleaned, "replaces": replaces or None, "to_review": None, "written_on": written_on}
    return closing.with_row(TEXTS, {"section": section}, cells)
