"""A closing made from her own folder: what each sheet is, what is in doubt, what changes and what is missing."""

from app.closing.gathering.messages import GatheringNotices
from app.files import Readers
from app.model.feature import Feature

FEATURE = Feature("gathering", (), GatheringNotices, provides=(Readers(__name__),))
