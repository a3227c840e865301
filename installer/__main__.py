"""`./run bundle`."""

import argparse
import subprocess
import sys
from pathlib import Path

from app import __version__
from installer import HERE, ROOT, macos, windows


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bundle", description="Builds Margelle for this system.")
    parser.add_argument("--installer", action="store_true", help="also make the Windows installer or the disk image")
    parser.add_argument("--pack", type=Path, metavar="DIR", help="only make the installer of this Windows bundle")
    parser.add_argument("--number", default=__version__, help="the version that --pack declares, to try an upgrade")
    options = parser.parse_args()
    if options.pack:
        print(windows.setup_program(options.pack, options.number))
        return
    if options.installer and sys.platform not in ("win32", "darwin"):
        parser.error("Linux has no installer: copy the bundle's folder. For Windows, see docs/building.md.")
    into = ROOT / "dist"
    folders = ["--distpath", str(into), "--workpath", str(ROOT / "build" / sys.platform)]
    build = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level", "WARN", *folders]
    if subprocess.call([*build, str(HERE / "margelle.spec")], cwd=ROOT):
        sys.exit("The bundle could not be built. PyInstaller says why above.")
    made = into / ("Margelle.app" if sys.platform == "darwin" else "Margelle")
    print(made)
    if options.installer:
        print(macos.disk_image(made) if sys.platform == "darwin" else windows.setup_program(made))


main()
