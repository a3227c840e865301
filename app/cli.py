"""The `margelle` command. docs/command-line.md is its reference."""

import argparse
import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from app import __version__
from app.files import READ_WORKBOOK
from app.language import LANGUAGES, _, set_language, system_language
from app.model.errors import InputError
from app.ui import has_display

BAD_INPUT = 2
_INTERRUPTED = 130
_PLAIN_LETTERS = "margelle.plain_letters"
_PLAIN_SIGNS = str.maketrans({**dict(zip("’“”«»›·–−", '\'"""">---', strict=True)), "€": "EUR", "œ": "oe"})


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status: 0 when done, 2 for bad input."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if len(arguments) == 3 and arguments[0] == READ_WORKBOOK:
        from app.files.sheets import workbook_process

        workbook_process.main(*arguments[1:])
        return 0
    has_console = sys.stderr is not None
    if not has_console or sys.stdout is None:  # the windowed program of Windows has no streams
        nowhere = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
        sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere
    codecs.register_error(_PLAIN_LETTERS, _plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_PLAIN_LETTERS)
    common = argparse.ArgumentParser(prog="margelle", add_help=False, allow_abbrev=False)
    common.add_argument("--language", choices=LANGUAGES)
    chosen, rest = common.parse_known_args(arguments)
    set_language(chosen.language or system_language())

    parser, verbs = _parser()
    opens_window = len(rest) <= 1 and not any(word in verbs or word.startswith("-") for word in rest)
    try:
        if opens_window:
            return _open_window(Path(rest[0]) if rest else None, chosen.language, has_console)
        options = parser.parse_args(rest)
        # Each command imports only what it needs, which keeps start-up short.
        return int(getattr(import_module(options.module), options.verb.replace("-", "_"))(options) or 0)
    except InputError as error:
        print(f"margelle: {error}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print("margelle:", _("There is not enough memory. Close other programs, or give less data."), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _plain_letters(error: UnicodeError) -> tuple[str, int]:
    """An old console must not fail on a name, nor show a question mark between the thousands of a number."""
    assert isinstance(error, UnicodeEncodeError)
    letters = unicodedata.normalize("NFKD", error.object[error.start : error.end].translate(_PLAIN_SIGNS))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return plain.encode("ascii", "replace").decode(), error.end


def _parser() -> tuple[argparse.ArgumentParser, Iterable[str]]:
    parser = argparse.ArgumentParser(
        prog="margelle",
        usage="margelle [--language {en,fr}] [FILE | COMMAND ...]",
        description=_("The Solvency II closing of a small mutual. With no command, the window opens."),
    )
    parser.add_argument("--version", action="version", version=f"Margelle {__version__}")
    verbs = parser.add_subparsers(dest="verb", metavar="COMMAND", prog="margelle", required=True)

    def verb(name: str, text: str, module: str = "app.commands.closing", **paths: str) -> argparse.ArgumentParser:
        """`paths` are its arguments, each with the name that the help shows."""
        command = verbs.add_parser(name, help=text, description=text)
        command.set_defaults(module=module)
        for key, shown in paths.items():
            about = closing if key in ("closing", "earlier", "later") else None
            command.add_argument(key, type=Path, metavar=shown, help=about)
        return command

    closing = _("a folder of CSV tables, a workbook or a .margelle project")
    on_triangle = partial(verb, module="app.commands.triangle", triangle="TRIANGLE")
    run = verb("run", _("compute a closing"), closing="CLOSING")
    run.add_argument("--out", type=Path, metavar="DIR", help=_("write the exports in this folder"))
    run.add_argument("--notes", action="store_true", help=_("print the notes too, and not only the warnings"))
    reserve = on_triangle("reserve", _("reserve one triangle"))
    validate = on_triangle("validate", _("test the assumptions and the range of a reserve"))
    example = verb("example", _("write a built-in example as CSV tables"), folder="DIR")
    example.add_argument("name", nargs="?", default="mutual", metavar="NAME")
    verb("template", _("write a blank input workbook"), workbook="FILE.xlsx")
    pack = verb("pack", _("save a closing as a project file"), closing="CLOSING", project="FILE.margelle")
    about = _("make or refresh a project from a folder of your own files")
    gather = verb("gather", about, "app.commands.gathering", folder="FOLDER", project="FILE.margelle")
    verb("lock", _("lock a project, so that it keeps its figures"), project="FILE.margelle")
    roll = verb("roll", _("start the next closing from this one"), closing="CLOSING", project="FILE.margelle")
    roll.add_argument("--to", metavar="DATE", help=_("the end of a later quarter; by default, the next year-end"))
    roll.add_argument("--carry-scr", action="store_true", help=_("report this closing's SCR again at that quarter"))
    compare = verb("compare", _("explain the change between two closings"), earlier="EARLIER", later="LATER")
    about = _("write the supervisory return in XBRL")
    file = verb("file", about, "app.commands.filing", closing="CLOSING", instance="FILE.xbrl")
    about = _("annual or quarterly, without or with the ECB's additions; by default, as the date says")
    file.add_argument("--module", dest="module_name", choices=("ars", "qrs", "aes", "qes"), help=about)
    file.add_argument("--draft", action="store_true", help=_("write it even though something is missing"))
    about = _("write one of the five reports, in Word or as PDF")
    report = verb("report", about, "app.commands.documents", closing="CLOSING", kind="KIND", document="FILE")
    report.epilog = _("KIND is board, actuarial, sfcr, rsr or orsa. FILE ends in .docx or .pdf.")
    verb("verify", _("check that an export is whole and unchanged"), folder="DIR")
    verb("self-test", _("open the window, compute the examples and write every export"), "app.ui.self_test")

    for command in (run, reserve, validate, pack, file, report, gather):
        command.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help=_("change a setting"))
    for command in (run, reserve, validate, compare, gather):
        command.add_argument("--json", action="store_true", help=_("print one JSON object"))
    return parser, verbs.choices


def _open_window(path: Path | None, language: str | None, has_console: bool) -> int:
    if path and not path.exists() and has_console:  # otherwise the window says it
        raise InputError(_("“{name}” is neither a file nor a command. See margelle --help.").format(name=path))
    if not has_display():
        raise InputError(_("There is no display for the window. margelle run computes a closing without one."))
    from app.ui.application import open_window

    return open_window(path, language)
