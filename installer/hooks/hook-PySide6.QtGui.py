"""Replaces PyInstaller's own hook. A plugin left out here never brings in the libraries that it needs."""

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

from installer.contents import is_wanted_plugin

hiddenimports, binaries, datas = add_qt6_dependencies(__file__)
binaries = [(source, folder) for source, folder in binaries if "plugins" not in folder or is_wanted_plugin(source)]
