"""The wording of the notices given while a folder is gathered."""

from app.model.messages import Notices, information, warning


class GatheringNotices(Notices):
    step = "data"

    sheets_unknown = warning("These files or sheets were not recognised, and were not read: {names}.")
    sheet_not_gathered = warning("{name} was not read. {reason}")
    sheet_dated_otherwise = warning("{source}: this file is dated {day}, and the closing {due}.")
    line_proposed = warning("“{name}” was put in line {line} from its name alone. Check it in the table of segments.")
    same_segment_proposed = warning("{source}: “{name}” was taken for the segment “{other}”, from its name alone.")
    name_left_out = information("{source}: “{name}” was left out, as you said.")
    segment_columns_read = information("{source}: these columns went to the table of segments: {columns}.")
    typed_columns_kept = information("{source}: the file does not give these columns, so yours were kept: {columns}.")
    part_added = information("{source}: this was added to what {names} gave, as you said.")
    past_restated = warning("{source}: the past has been restated. {diagonals}.")
