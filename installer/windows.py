"""The Windows installer, which NSIS can make on any system."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

import pefile

from app import __version__
from installer import HERE, icons

COMMAND, WINDOW = "margelle", "margelle-window"
SIGN = "MARGELLE_WINDOWS_SIGN"  # a command that signs the file whose path is put after it


def version_numbers(version: str) -> tuple[int, ...]:
    """Windows takes four numbers, and no letters."""
    release = re.split(r"[^\d.]", version)[0].strip(".")
    return (*map(int, release.split(".")), 0, 0, 0)[:4]


def version_information(name: str) -> Any:
    from PyInstaller.utils.win32 import versioninfo  # it loads on Windows only

    texts = dict.fromkeys(("CompanyName", "ProductName", "FileDescription"), "Margelle")
    texts |= {"FileVersion": __version__, "ProductVersion": __version__, "OriginalFilename": f"{name}.exe"}
    table = versioninfo.StringTable("040904B0", [versioninfo.StringStruct(*pair) for pair in texts.items()])
    translation = versioninfo.VarStruct("Translation", [0x0409, 0x04B0])
    numbers = version_numbers(__version__)
    return versioninfo.VSVersionInfo(
        versioninfo.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [versioninfo.StringFileInfo([table]), versioninfo.VarFileInfo([translation])],
    )


def removal_script(bundle: Path) -> str:
    """Names each file, and removes a folder only if that left it empty: she may keep closings in there."""
    lines = []
    for path in sorted(bundle.rglob("*"), reverse=True):  # a folder comes after what it holds
        name = str(PureWindowsPath(path.relative_to(bundle))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def is_signed(binary: Path) -> bool:
    with pefile.PE(data=binary.read_bytes(), fast_load=True) as content:
        entry = pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_SECURITY"]
        return bool(content.OPTIONAL_HEADER.DATA_DIRECTORY[entry].Size)


def sign_binaries(bundle: Path, command: str) -> None:
    """Smart App Control judges each library as it loads. Those that their makers signed keep that signature."""
    for binary in sorted(bundle.rglob("*")):
        if binary.suffix.lower() not in (".exe", ".dll", ".pyd") or is_signed(binary):
            continue
        if subprocess.call(f'{command} "{binary}"', shell=True) or not is_signed(binary):
            sys.exit(f"The command in {SIGN} did not sign {binary}.")


def setup_program(bundle: Path, version: str = __version__) -> Path:
    bundle = bundle.resolve()
    programs = [bundle / f"{name}.exe" for name in (COMMAND, WINDOW)]
    if not all(program.is_file() for program in programs):
        sys.exit(f"{bundle} is not a Windows bundle of Margelle. Build one with `py run bundle`.")
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    compiler = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not compiler:
        sys.exit("makensis was not found. Install NSIS 3.08 or later, then run this again.")
    setup = bundle.with_name(f"Margelle-{version}-setup.exe")
    with TemporaryDirectory() as name:
        work = Path(name)
        (work / "margelle.ico").write_bytes(icons.windows_icon())
        (work / "side.bmp").write_bytes(icons.side_picture())
        (work / "remove.nsh").write_text(removal_script(bundle), "utf-8-sig")
        defined = {
            "BUNDLE": bundle,
            "WORK": work,
            "SETUP": setup,
            "COMMAND": programs[0].name,
            "WINDOW": programs[1].name,
            "VERSION": version,
            "NUMBERS": ".".join(map(str, version_numbers(version))),
            "KILOBYTES": sum(path.stat().st_size for path in bundle.rglob("*") if path.is_file()) // 1024,
        }
        if sign := os.environ.get(SIGN):
            defined["SIGN"] = sign
            sign_binaries(bundle, sign)
        options = [f"-D{key}={value}" for key, value in defined.items()]
        subprocess.run([compiler, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *options, HERE / "margelle.nsi"], check=True)
    return setup
