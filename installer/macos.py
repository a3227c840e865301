"""The macOS application's description, and its disk image."""

import json
import os
import platform
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from macholib import mach_o
from macholib.MachO import MachO
from macholib.util import is_platform_file

from app import __version__
from app.language import LANGUAGES
from installer.contents import RESOURCES

IDENTITY = "MARGELLE_MACOS_IDENTITY"  # the name of a Developer ID Application certificate
NOTARY_PROFILE = "MARGELLE_NOTARY_PROFILE"  # as stored by `xcrun notarytool store-credentials`
NOTARY_KEYCHAIN = "MARGELLE_NOTARY_KEYCHAIN"  # where, if not in the usual one

IDENTIFIER = "fr.margelle.Margelle"
ICON = "margelle.icns"
OLDEST_SYSTEM = (14, 0)  # as docs/install.md promises
_CLOSING = "fr.margelle.closing"
_PAUSES = (5, 20, 60)  # seconds

PROPERTIES = {
    "CFBundleShortVersionString": __version__,
    "CFBundleVersion": __version__,
    "CFBundleDevelopmentRegion": "en",
    "CFBundleLocalizations": list(LANGUAGES),  # without it, the system's own dialogs stay in English
    "LSApplicationCategoryType": "public.app-category.finance",
    "NSPrincipalClass": "NSApplication",
    "NSHighResolutionCapable": True,
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "Margelle",
            "CFBundleTypeRole": "Editor",
            "CFBundleTypeIconFile": ICON,
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_CLOSING],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _CLOSING,
            "UTTypeDescription": "Margelle",
            "UTTypeIconFile": ICON,
            "UTTypeConformsTo": ["public.data", "public.content"],
            "UTTypeTagSpecification": {"public.filename-extension": ["margelle"]},
        }
    ],
}


def minimum_system(files: Iterable[str]) -> str:
    """The oldest macOS that every binary accepts. A wheel's name may claim an older one than its content."""
    needs = [(version, file) for file in files if is_platform_file(file) for version in _declared_systems(file)]
    version, file = max(needs)
    if version > OLDEST_SYSTEM:
        sys.exit(f"{file} needs macOS {_shown(version)}, and the manual promises {_shown(OLDEST_SYSTEM)}.")
    return _shown(version)


def _declared_systems(binary: str) -> Iterator[tuple[int, int]]:
    for header in MachO(binary, allow_unknown_load_commands=True).headers:
        for load, command, _data in header.commands:
            if load.cmd in (mach_o.LC_BUILD_VERSION, mach_o.LC_VERSION_MIN_MACOSX):
                packed = int(command.minos if load.cmd == mach_o.LC_BUILD_VERSION else command.version)
                yield packed >> 16, (packed >> 8) & 0xFF


def _shown(version: tuple[int, int]) -> str:
    return ".".join(map(str, version))


def disk_image(application: Path) -> Path:
    image = application.with_name(f"Margelle-{__version__}-{platform.machine()}.dmg")
    identity, profile = os.environ.get(IDENTITY), os.environ.get(NOTARY_PROFILE)
    if profile and not identity:
        sys.exit(f"Apple notarises only what is signed. Set {IDENTITY} too, or unset {NOTARY_PROFILE}.")
    _call("codesign", "--verify", "--deep", "--strict", application)
    with TemporaryDirectory() as name:
        if profile:
            # The application gets a ticket of its own, so that it opens offline once copied out of the image.
            archive = Path(name, "Margelle.zip")
            _call("ditto", "-c", "-k", "--keepParent", application, archive)
            _notarise(archive, application, profile)
        folder = Path(name, "image")
        folder.mkdir()
        _call("ditto", application, folder / application.name)
        _call("ditto", application / "Contents" / "Resources" / RESOURCES / "licences.txt", folder / "licences.txt")
        (folder / "Applications").symlink_to("/Applications")
        _create_image(folder, image)
    if identity:
        _call("codesign", "--sign", identity, "--timestamp", image)
    if profile:
        _notarise(image, image, profile)
    return image


def _create_image(folder: Path, image: Path) -> None:
    """On a hosted runner, hdiutil often finds the volume busy while the system scans it."""
    command = ("hdiutil", "create", "-volname", "Margelle", "-srcfolder", folder, "-format", "ULMO", "-ov", image)
    for pause in _PAUSES:
        try:
            _call(*command)
            return
        except subprocess.CalledProcessError:
            time.sleep(pause)
    _call(*command)


def _notarise(sent: Path, stapled: Path, profile: str) -> None:
    options = ["--keychain-profile", profile, "--wait", "--output-format", "json"]
    if keychain := os.environ.get(NOTARY_KEYCHAIN):
        options += ["--keychain", keychain]
    answer = json.loads(_call("xcrun", "notarytool", "submit", sent, *options))
    if answer["status"] != "Accepted":  # the tool ends well even when Apple refuses
        sys.exit(f"Apple did not notarise {sent.name}. For the reasons: xcrun notarytool log {answer['id']}")
    _call("xcrun", "stapler", "staple", stapled)


def _call(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
