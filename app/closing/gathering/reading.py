"""One sheet read into the closing, with the questions that it leaves open."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from app.closing.gathering import budgets
from app.closing.gathering.messages import GatheringNotices
from app.closing.gathering.pieces import Piece
from app.closing.gathering.questions import Answers, Question, about, from_doubt
from app.closing.gathering.segments import NewName, new_names
from app.engine.notices import Notice
from app.files.claims import CLAIMS
from app.files.importing import import_sheet, read_items
from app.files.messages import ReadingNotices
from app.files.options import COMMON_OPTIONS, Options
from app.files.reader import readers
from app.files.reading import Progress, Reading, year_closed
from app.files.recognition.targets import Target
from app.files.sheets.sheet import read_sheets
from app.files.tables.columns import Layout
from app.language import _
from app.model.closing import Closing
from app.model.errors import Ambiguity, Place
from app.model.fields import Choice
from app.model.parsing import fold

_LATER = "later"  # a reader that offers this answer can go on without the real one


@dataclass(frozen=True)
class Read:
    closing: Closing
    items: tuple[str, ...]  # the table that it fills, or each `<kind>.<segment>`
    notices: tuple[Notice, ...]
    questions: tuple[Question, ...]
    layout: Layout
    names: tuple[NewName, ...] = ()


def reading_of(closing: Closing, piece: Piece, target: Target, options: Options) -> Reading:
    return Reading(closing.catalogue, options, Place(piece.sheet.file, target.name), year=year_closed(closing))


def read_piece(closing: Closing, piece: Piece, target: Target, options: Options, progress: Progress) -> Read:
    """Its new segments are not declared yet."""
    reader, sheet = readers(closing.catalogue)[target.table], piece.sheet
    if "encoding" in options:
        piece = replace(piece, sheet=(sheet := read_sheets(piece.path, options)[0]))
    questions, options = [], {"sheet": sheet.name, **options}
    while True:
        try:
            imported = import_sheet(closing, sheet, target, options, progress)
            break
        except Ambiguity as doubt:
            if _LATER not in doubt.answers or doubt.setting in options:
                raise
            questions.append(from_doubt(piece, doubt))
            options[doubt.setting] = _LATER
    after, reading = imported.closing, reading_of(closing, piece, target, options)
    reading.notices.extend(imported.notices)
    if budgets.is_by_segment(reader.declaration):
        layout = budgets.whole_layout(sheet, reader.declaration, reading)
        after = budgets.with_segment_columns(after, sheet, layout, reading)
        after = budgets.with_typed_columns(after, closing, reader.fills, layout, reading)
        questions += budgets.spare_columns(piece, layout, reading)
    else:
        layout = reader.layout(sheet, reading)
    triangles = [key for key, one in after.triangles.items() if one is not closing.triangles.get(key)]
    items, named = read_items(closing, after, target), [segment for _kind, segment in triangles]
    named += after.table(reader.fills).segments() if reader.fills in items else []
    is_new = any(key not in closing.triangles for key in triangles)
    questions += _assumed(piece, reading, target.table == CLAIMS.name and is_new)
    names = new_names(closing, after, list(dict.fromkeys(named)), {kind for kind, _segment in triangles})
    return Read(after, tuple(items), tuple(reading.notices), tuple(questions), layout, tuple(names))


def _assumed(piece: Piece, reading: Reading, is_first_listing: bool) -> Iterator[Question]:
    """What a lone import only warns of. Among many files a warning is easily missed."""
    for item in reading.notices:
        if item.code == ReadingNotices.unit_not_converted.code:
            text = _("The headings mention “{unit}”. What is the unit of the amounts?")
            yield _choice(piece, "amounts_in", text.format(unit=item.details["unit"]), "closing")
    if is_first_listing and reading.stated("grain") is None:
        yield _choice(piece, "grain", _("How long are the periods of the triangles? Health is usually monthly."))


def _choice(piece: Piece, option: str, text: str, without: str = "") -> Question:
    field = COMMON_OPTIONS[option]
    assert isinstance(field, Choice)
    return about(piece, option, text, {value: field.show(value) for value in field.options if value != without})


def with_other_names(closing: Closing, read: Read, answers: Answers) -> Closing:
    """The closing before the sheet, knowing which of its new names stand for known segments."""
    for one in read.names:
        if meaning := one.meaning(answers):
            closing = closing.with_other_name(one.name, meaning)
    return closing


def settled(read: Read, first: Read, answers: Answers, reading: Reading) -> Read:
    """With its new segments declared or left out. `first` is the sheet as it was read before any name was known."""
    closing, items, questions = read.closing, list(read.items), list(read.questions)
    for one in first.names:
        meaning = one.meaning(answers)
        is_known = closing.imports.segments.get(fold(one.name)) == ""
        if meaning == "" or is_known:
            closing = closing.with_segment_renamed(one.name, None).with_other_name(one.name, "")
            items = [item for item in items if item.partition(".")[2] != one.name]
            reading.note(GatheringNotices.name_left_out, name=one.name)
            continue
        if meaning is None:
            closing = one.declared(closing, answers, reading)
        if not one.is_answered(answers):
            questions.append(one.question())
            if meaning:
                reading.note(GatheringNotices.same_segment_proposed, name=one.name, other=meaning)
    notices = (*read.notices, *reading.notices)
    return replace(read, closing=closing, items=tuple(items), notices=notices, questions=tuple(questions))
