"""What came of a folder, as tables."""

from app.closing.gathering.gathered import Gathered, Outcome
from app.closing.gathering.questions import Answers
from app.files.reader import readers
from app.language import N_, _
from app.model.exhibits import Column, TableExhibit, Term, row

STATES = {
    "read": N_("Read"),
    "waiting": N_("Waits for an answer"),
    "refused": N_("Cannot be read"),
    "left_out": N_("Set aside"),
    "unknown": N_("Unknown"),
}


def taken_as(outcome: Outcome) -> str:
    """The table, with the segments of its triangles."""
    if not outcome.target.table:
        return ""
    label = _(readers(outcome.before.catalogue)[outcome.target.table].declaration.label)
    segments = ", ".join(dict.fromkeys(item.partition(".")[2] for item in outcome.items))
    return f"{segments} · {label}" if segments else label


def gathering_exhibits(gathered: Gathered) -> list[TableExhibit]:
    named = [Column("file", _("File"), "text"), Column("sheet", _("Sheet"), "text")]
    columns = [*named, Column("table", _("Taken for"), "text"), Column("questions", _("Questions"), "integer")]
    files = []
    for one in gathered.outcomes:
        is_used = one.state in ("read", "waiting")
        table = Term("" if one.state == "left_out" else one.table, taken_as(one) if is_used else _(STATES[one.state]))
        files.append(row(one.piece.file, one.piece.sheet_name, table, len(one.questions)))
    asked = [
        row(title, one.text, one.answers[0].label if one.is_proposed else "", _options(one.answers[0].settings))
        for title, one in gathered.questions
    ]
    titles = {"file": _("File"), "question": _("Question"), "proposed": _("Proposed"), "answer": _("An answer")}
    return [
        TableExhibit("files", _("Files"), columns, files),
        TableExhibit("questions", _("Questions"), [Column(key, title, "text") for key, title in titles.items()], asked),
        _sentences("changes", _("What changes"), gathered.changes),
        _sentences("missing", _("Still missing"), gathered.missing),
    ]


def _options(settings: Answers) -> str:
    return " ".join(f'--set "{key}={value}"' for key, value in settings.items())


def _sentences(name: str, title: str, texts: tuple[str, ...]) -> TableExhibit:
    return TableExhibit(name, title, [Column("text", title, "text")], [row(text) for text in texts])
