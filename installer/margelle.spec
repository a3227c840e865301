# The one PyInstaller spec, for Windows, macOS and Linux. `./run bundle` runs it.
import os
import shutil
import sys
from pathlib import Path

from installer import HERE, ROOT, contents, icons, licences, macos, windows

work = Path(workpath)

analysis = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT)],
    datas=contents.own_files(),
    hiddenimports=contents.own_modules() + contents.NAMED_IMPORTS,
    hookspath=[str(HERE / "hooks")],
    excludes=contents.UNUSED_MODULES,
)
files = [entry for entry in analysis.binaries + analysis.datas if contents.is_wanted(entry[0])]

notice = work / "licences.txt"
sources = [source for _name, source, _kind in files + analysis.pure + analysis.scripts if source]
notice.write_text(licences.licences_text(sources), "utf-8")
files.append((f"{contents.RESOURCES}/{notice.name}", str(notice), "DATA"))

modules = PYZ(analysis.pure)


def program(name, **options):
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, upx=False, **options)


if sys.platform == "win32":
    icon = work / "margelle.ico"
    icon.write_bytes(icons.windows_icon())
    # Windows decides from the file whether a program has a console, so there are two.
    programs = [
        program(name, console=name == windows.COMMAND, icon=str(icon), version=windows.version_information(name))
        for name in (windows.COMMAND, windows.WINDOW)
    ]
elif sys.platform == "darwin":
    # Qt must receive the file-open event itself, so PyInstaller may not turn it into arguments.
    signing = {"codesign_identity": os.environ.get(macos.IDENTITY) or None}
    signing["entitlements_file"] = str(HERE / "entitlements.plist")
    programs = [program("margelle", console=False, argv_emulation=False, **signing)]
else:
    programs = [program("margelle")]

folder = COLLECT(*programs, files, name="Margelle", upx=False)
shutil.copy(notice, Path(DISTPATH, "Margelle"))

if sys.platform == "darwin":
    icon = work / macos.ICON
    icon.write_bytes(icons.macos_icon())
    oldest = macos.minimum_system(source for _name, source, kind in files if kind in ("BINARY", "EXTENSION"))
    properties = macos.PROPERTIES | {"LSMinimumSystemVersion": oldest}
    BUNDLE(folder, name="Margelle.app", icon=str(icon), bundle_identifier=macos.IDENTIFIER, info_plist=properties)
