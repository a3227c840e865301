"""The triangles of ceded payments are read like those of the claims."""

from app.closing.reinsurance.inputs import CEDED
from app.closing.reserving.readers import TriangleReader

READERS = (TriangleReader(CEDED),)
