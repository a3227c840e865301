"""The functions that read files, with Margelle's own catalogue."""

from functools import partial

from app.catalogue import CATALOGUE
from app.closing.reserving import readers
from app.files import importing, project
from app.files.recognition import targets

read_closing = partial(importing.read_closing, CATALOGUE)
read_table = partial(importing.read_table, CATALOGUE)
read_triangle = partial(readers.read_triangle, CATALOGUE)
read_project = partial(project.read_project, CATALOGUE)
open_project = partial(project.open_project, CATALOGUE)
recognise = partial(targets.recognise, CATALOGUE)
by_content = partial(targets.by_content, CATALOGUE)
likeliest = partial(targets.likeliest, CATALOGUE)
