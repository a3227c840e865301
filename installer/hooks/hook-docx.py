"""python-docx finds its templates by a path that goes through its `parts` folder, which must be on the disk."""

from PyInstaller.utils.hooks import collect_data_files

datas = collect_data_files("docx", includes=["templates/*.xml", "templates/default.docx"])
module_collection_mode = {"docx.parts": "pyz+py"}
