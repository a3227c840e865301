"""A name in her files that is no segment yet: a new one and its line of business, or another name for a known one."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from app.closing.gathering.messages import GatheringNotices
from app.closing.gathering.questions import LEFT_OUT, Answer, Answers, Question
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.undertaking.lines import LINE_OF_BUSINESS, LINES, line_name
from app.files.reading import Reading, located
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.parsing import fold

SAME_AS = "same_as"

# What French mutuals call their covers. The first that fits is proposed, and never applied without a word.
_USUAL_LINES = (
    (29, r"dependance|long term care"),
    (32, r"deces|obseques|funer\w+|death"),
    (33, r"invalidite|invalidity"),
    (2, r"incapacite|incapacity|ij|itt|indemnites? journalieres?|arrets? de travail|maintien de salaire|income"),
    (1, r"sante|health|soins|medic\w+|maladie|fds|css|optique|dentaire|hospi\w*"),
    (4, r"rc auto\w*|motor liability|mtpl"),
    (5, r"dommages? auto\w*|motor damage"),
    (7, r"habitation|mrh|incendie|fire|household"),
    (8, r"rc|responsabilite civile|liability"),
    (10, r"protection juridique|pj|legal"),
    (11, r"assistance"),
)


def proposed_line(name: str) -> int | None:
    return next((line for line, words in _USUAL_LINES if re.search(rf"\b(?:{words})\b", fold(name))), None)


@dataclass(frozen=True)
class NewName:
    name: str
    others: tuple[str, ...]  # the segments that it may stand for
    line: int | None  # as her file gives it
    same_as: str = ""  # proposed

    def question(self) -> Question:
        lines = {number: Answer(line_name(number), {f"{self.name}.lob": str(number)}) for number in LINES}
        same = {one: self._same(_("The same as “{name}”").format(name=one), one) for one in self.others}
        line = proposed_line(self.name)
        first = [same.pop(self.same_as)] if self.same_as else [lines.pop(line)] if line else []
        answers = (*first, *same.values(), *lines.values(), self._same(_("Nothing: leave it out"), LEFT_OUT))
        text = _("Which line of business is “{name}”?").format(name=self.name)
        return Question(f"{self.name}.lob", text, answers, is_proposed=bool(first))

    def _same(self, label: str, segment: str) -> Answer:
        return Answer(label, {f"{self.name}.{SAME_AS}": segment})

    def is_answered(self, answers: Answers) -> bool:
        return self.line is not None or any(f"{self.name}.{key}" in answers for key in ("lob", SAME_AS))

    def meaning(self, answers: Answers) -> str | None:
        """The known segment that it stands for, "" to leave it out, or None if it is a new one."""
        stated = answers.get(f"{self.name}.{SAME_AS}")
        if stated is None:
            return None if self.is_answered(answers) else self.same_as or None
        if stated != LEFT_OUT and stated not in self.others:
            raise InputError(_("There is no segment “{name}”.").format(name=stated))
        return "" if stated == LEFT_OUT else stated

    def declared(self, closing: Closing, answers: Answers, reading: Reading) -> Closing:
        with located(Place(table=SEGMENTS.name)):
            line = LINE_OF_BUSINESS.parse(answers.get(f"{self.name}.lob")) or self.line
        if line is None and (line := proposed_line(self.name)):
            reading.note(GatheringNotices.line_proposed, name=self.name, line=line)
        return closing.with_row(SEGMENTS, {"segment": self.name}, {"lob": line})


def new_names(before: Closing, after: Closing, named: Collection[str], kinds: Collection[str]) -> list[NewName]:
    """`named` are the segments of one sheet, and `kinds` its kinds of triangle.

    A segment that was left without a line is asked about again.
    """
    lines = {row.get("segment"): row.get("lob") for row in after[SEGMENTS].rows}
    others = tuple(one for one in before.segments if one not in named)
    found = []
    for name in named:
        if name in before.segments and lines.get(name):
            continue
        own = NewName(name, () if name in before.segments else others, lines.get(name))  # type: ignore[arg-type]
        # Premiums of “Incapacité” and a triangle of “IJ” are one segment, whereas two triangles are two.
        line = proposed_line(name)
        alike = [one for one in own.others if line and lines.get(one) == line]
        if (
            kinds
            and len(alike) == 1
            and len(named) == 1
            and not any((kind, alike[0]) in before.triangles for kind in kinds)
        ):
            own = replace(own, same_as=alike[0])
        found.append(own)
    return found
