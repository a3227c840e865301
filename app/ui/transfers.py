"""Bringing data in and taking results out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from app.catalogue import CATALOGUE
from app.closing.curve.inputs import CURVE
from app.closing.gathering.heading import files_date
from app.closing.gathering.pieces import Piece, pieces_of, survey
from app.closing.gathering.taking import recognised
from app.closing.reserving.inputs.tables import SEGMENTS
from app.files.exported.contents import listed_in, verified
from app.files.exported.writing import KeptAside, refuse_inputs, write_one, write_set
from app.files.importing import Imported, read_closing
from app.files.packed import Packed
from app.files.reading import current_notices
from app.files.recognition.folders import input_files, is_laid_out
from app.files.recognition.targets import Target, named_target
from app.files.sheets.sheet import WORKBOOK_SUFFIXES, Sheet, clipboard_sheet, read_sheets
from app.filing.documents.compose import Drafts
from app.filing.documents.facts import Facts
from app.filing.documents.inputs import KINDS
from app.language import N_, _
from app.model.checks import refuse_contradictions
from app.model.closing import UNIT, VALUATION_DATE, Closing
from app.model.display import show_date
from app.model.errors import Ambiguity, InputError
from app.model.feature import study_of
from app.model.pages import ExportButton
from app.model.periods import is_quarter_end, years_later
from app.model.tables import SETTINGS_TABLE
from app.ui.dialogs import ask, commit_typing, pick_file, pick_files, pick_folder, pick_target, reporting, tell
from app.ui.gather_dialog import GatherDialog
from app.ui.import_dialog import ImportDialog, table_filters
from app.ui.preferences import Preferences
from app.ui.session import Session
from app.ui.workers import Cancelled, Progress, wait_for
from app.writers import exports
from app.writers.documents import document_file, house_files

Content = TypeVar("Content")

_KINDS = {
    ".xlsx": N_("Excel workbook"),
    ".json": "JSON",
    ".pdf": "PDF",
    ".docx": "Word",
    ".csv": "CSV",
    ".xbrl": "XBRL",
}
_TITLES = {
    "results": N_("Results"),
    "report": N_("Report"),
    "audit": N_("Audit workbook"),
}


class Transfers(QObject):
    imported = Signal()
    table_imported = Signal(Target)
    written = Signal(str)
    roll_wanted = Signal(object)  # to that date, or with None to the next year-end
    roll_accepted = Signal(object)  # she has confirmed it already

    def __init__(self, window: QWidget, session: Session, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._session, self._preferences = window, session, preferences
        self._inputs: set[Path] = set()  # the files that were imported, which no export may replace

    def import_workbook(self) -> None:
        with reporting(self._window):
            self._import_file(pick_file(self._window, _("Import a workbook"), table_filters(WORKBOOK_SUFFIXES)))

    def import_folder(self) -> None:
        with reporting(self._window):
            self.import_path(pick_folder(self._window, _("Import a folder")))

    def import_table(self, table: str = "") -> None:
        """`table` is the one that the file is meant for, if that is known."""
        with reporting(self._window):
            path = pick_file(self._window, _("Import one table"), table_filters())
            self._import_sheets(self._read_sheets(path), path, table)

    def import_files(self) -> None:
        with reporting(self._window):
            paths = pick_files(self._window, _("Import files"), table_filters())
            if len(paths) > 1:
                self.gather(paths)
            else:
                self._import_file(paths[0])

    def gather(self, paths: list[Path]) -> None:
        """Files and folders of her own, on one screen."""
        with reporting(self._window):
            self._gather(wait_for(self._window, _("Reading…"), partial(survey, CATALOGUE, paths)))

    def refresh(self) -> None:
        """From the files that the tables were read from."""
        files = self._session.closing.imports.files
        if paths := [Path(path) for path in dict.fromkeys(path for own in files.values() for path in own)]:
            self.gather(paths)
        else:
            tell(self._window, _("No file has been imported into this closing yet."), QMessageBox.Icon.Information)

    def _gather(self, pieces: list[Piece]) -> None:
        if not pieces:
            raise InputError(_("This folder holds no file."))
        commit_typing()
        self._offer_roll(pieces)
        dialog = GatherDialog(self._window, self._session.closing, pieces, self._preferences)
        dialog.exec()
        dialog.deleteLater()
        if dialog.result() and (gathered := dialog.gathered):
            self._inputs.update(one.piece.path for one in gathered.outcomes)
            self._session.edit(gathered.closing, gathered.notices_after(self._session.reading_notices))
            self.imported.emit()

    def _offer_roll(self, pieces: list[Piece]) -> None:
        """The next closing's files would otherwise take the place of this one."""
        closing, day = self._session.closing, files_date(pieces)
        if not (closing.tables and day and (due := closing[VALUATION_DATE])):
            return
        if day == years_later(due, 1) or (is_quarter_end(day) and due < day < years_later(due, 1)):
            text = _("These files are dated {day}, after this closing. Do you start the next one with them?")
            answers = {"roll": _("Roll forward"), "stay": _("Import them into this closing")}
            if ask(self._window, text.format(day=show_date(day)), answers) == "roll":
                self.roll_accepted.emit(day if is_quarter_end(day) else None)
                if self._session.closing is closing:
                    raise Cancelled

    def paste_table(self, table: str = "") -> None:
        with reporting(self._window):
            text = QApplication.clipboard().text()
            if not text.strip():
                raise InputError(_("The clipboard is empty. Copy a table with its headers first."))
            sheet = wait_for(self._window, _("Reading…"), lambda _progress: clipboard_sheet(text))
            self._import_sheets([sheet], table=table)

    def import_path(self, path: Path) -> None:
        """A file or a folder that was dropped on the window."""
        with reporting(self._window):
            if not path.is_dir():
                self._import_file(path)
            elif is_laid_out(path, CATALOGUE):
                self._import_closing(path)
            else:
                self.gather([path])

    def export_results(self, name: str) -> None:
        """`name` is that of one of the `EXPORTS`."""
        commit_typing()
        # Computed afresh, so that an export can never hold the figures from before the last edit.
        compute = self._session.calculation()

        def work(progress: Progress) -> bytes:
            results, sections = compute(progress)
            results.figures()
            return exports.EXPORTS[name](results, sections)

        self.export(_(_TITLES[Path(name).stem]), Path(name).suffix, work)

    def export_document(self, kind: str, suffix: str) -> None:
        compute = self._session.calculation()

        def work(progress: Progress) -> bytes:
            results, sections = compute(progress)
            return document_file(Drafts(Facts(results, sections)).described(kind), suffix, results.closing)

        self._inputs.update(house_files(self._session.closing))
        self.export(_(KINDS[kind]), suffix, work)

    def export_everything(self) -> None:
        commit_typing()
        compute = self._session.calculation()
        with reporting(self._window):
            folder = pick_folder(self._window, _("Export everything"))
            refuse_inputs((folder / name for name in exports.exports_of(self._session.results)), self._inputs)
            if taken := sorted({name for name, _digest in listed_in(folder) if (folder / name).exists()}):
                text = _("This folder already holds {names}.").format(names=", ".join(taken))
                ask(self._window, text, {"replace": _("Replace them")})

            def make(progress: Progress) -> tuple[dict[str, bytes], list[str]]:
                results, sections = compute(progress)
                return exports.every_export(results, sections, progress), exports.about_export(results)

            self._write(folder, make, lambda made: write_set(folder, *made, self._inputs))
            self._session.note_export()

    def verify_export(self) -> None:
        with reporting(self._window):
            folder = pick_folder(self._window, _("Check an export"))
            said = wait_for(self._window, _("Reading…"), lambda _progress: verified(folder))
            tell(self._window, "\n\n".join(said), QMessageBox.Icon.Information)

    def export_inputs(self) -> None:
        commit_typing()
        closing = self._session.closing
        self.export(_("Inputs"), ".xlsx", lambda _progress: exports.inputs_export(closing))

    def export_checks(self) -> None:
        """Possible while the closing is still incomplete, which is when they are wanted."""
        compute = self._session.calculation(whole=False)

        def work(progress: Progress) -> bytes:
            results, sections = compute(progress)
            return exports.workbook_export(results, {"data": sections["data"]})

        self.export(_("Data quality"), ".xlsx", work)

    def export_template(self) -> None:
        self.export(_("Blank inputs"), ".xlsx", lambda _progress: exports.inputs_export(Closing(CATALOGUE)))

    def export_file(self, export: ExportButton) -> None:
        """Possible while the closing is still incomplete."""
        commit_typing()
        closing = self._session.closing
        self.export(_(export.file_title), ".csv", lambda progress: export.content(closing, progress))

    def _read_sheets(self, path: Path) -> list[Sheet]:
        options: dict[str, str] = {}
        return self._settled(lambda progress: read_sheets(path, options, progress), options)

    def _import_file(self, path: Path) -> None:
        """A workbook with segments is a whole closing, and so is a study's with settings. Others have a preview.

        It is that of a folder, if several of its sheets are tables.
        """
        sheets = self._read_sheets(path)
        tables = {target.table for sheet in sheets if (target := named_target(CATALOGUE, sheet))}
        is_study = SETTINGS_TABLE.name in tables and any(study_of(CATALOGUE, one) for one in tables)
        if len(sheets) > 1 and (SEGMENTS.name in tables or is_study):
            self._import_closing(path)
            return
        closing = self._session.closing
        pieces = wait_for(
            self._window, _("Reading…"), lambda _progress: list(pieces_of(CATALOGUE, path.absolute(), sheets))
        )
        seen = (recognised(closing, piece) for piece in pieces)
        if (
            len(pieces) > 1
            and wait_for(
                self._window, _("Reading…"), lambda _progress: sum(bool(one.target or one.doubt) for one in seen)
            )
            > 1
        ):
            self._gather(pieces)
        else:
            self._import_sheets(sheets, path)

    def _import_closing(self, path: Path) -> None:
        commit_typing()
        current = self._session.closing
        # What she has set in the window stays, unless the files say otherwise. Its date cuts a listing off.
        kept = {key: value for key, value in current.settings.items() if not key.startswith("curve_")}
        emptied = replace(current, settings=kept, tables={}, triangles={})
        options: dict[str, str] = {}

        def read(onto: Closing) -> Imported:
            return self._settled(lambda progress: read_closing(CATALOGUE, path, options, progress, onto=onto), options)

        imported, notices = read(emptied), []
        refuse_contradictions(imported.closing)
        if (current.tables or current.triangles) and self._keeps_the_rest(imported.closing):
            new_curve = imported.closing[CURVE].rows  # it comes with its own date and source
            imported = read(replace(current.with_rows(CURVE, ()), settings=kept) if new_curve else current)
            renewed = {item.details.get("table") for item in imported.notices} | _replaced(current, imported.closing)
            notices = [item for item in self._session.reading_notices if item.details.get("table") not in renewed]
        self._inputs.update(input_files(path, CATALOGUE))
        self._session.edit(imported.closing, (*notices, *imported.notices))
        self.imported.emit()

    def _keeps_the_rest(self, imported: Closing) -> bool:
        if imported[UNIT] != self._session.closing[UNIT]:
            text = _("These tables are in another unit, so they replace all those of the open closing.")
            ask(self._window, text, {"replace": _("Replace everything")})
            return False
        text = _(
            "The tables that were read replace those of the open closing. "
            "Do you keep its other tables and your reserving choices? Undo brings everything back."
        )
        return ask(self._window, text, {"keep": _("Keep them"), "replace": _("Replace everything")}) == "keep"

    def _settled(self, read: Callable[[Progress], Content], options: dict[str, str]) -> Content:
        """Reads again with her answer to each question, which is added to the options."""
        while True:
            try:
                return wait_for(self._window, _("Reading…"), read)
            except Ambiguity as question:
                options[question.setting] = ask(self._window, CATALOGUE.for_window(question), question.answers)

    def _import_sheets(self, sheets: list[Sheet], path: Path | None = None, table: str = "") -> None:
        if all(sheet.is_empty for sheet in sheets):
            raise InputError(_("There is nothing to read. Check the file, the sheet and the range."))
        commit_typing()
        dialog = ImportDialog(self._window, self._session.closing, sheets, self._preferences, path, table)
        dialog.exec()
        dialog.deleteLater()
        if dialog.result() and dialog.imported:
            self._inputs.update([path] if path else [])
            target = dialog.chooser.target
            notices = current_notices(self._session.reading_notices, target.name, dialog.imported.notices)
            self._session.edit(dialog.imported.closing, notices)
            self.imported.emit()
            self.table_imported.emit(target)

    def export(self, title: str, suffix: str, make: Callable[[Progress], bytes | Packed]) -> None:
        with reporting(self._window):
            path = pick_target(self._window, title, title + suffix, _(_KINDS[suffix]))
            self._write(path, make, lambda content: write_one(path, content, self._inputs))

    def _write(
        self, path: Path, make: Callable[[Progress], Content], write: Callable[[Content], KeptAside | None]
    ) -> None:
        content = wait_for(self._window, _("Exporting…"), make)
        # A late Cancel must not hide that files were written, or moved.
        kept = wait_for(self._window, _("Saving…"), lambda _progress: write(content), cancellable=False)
        self.written.emit(_("Written: {path}").format(path=path))
        if kept:
            tell(self._window, str(kept), QMessageBox.Icon.Information)


def _replaced(before: Closing, after: Closing) -> set[str]:
    tables = {name for name, table in after.tables.items() if table is not before.tables.get(name)}
    return tables | {".".join(key) for key, one in after.triangles.items() if one is not before.triangles.get(key)}
