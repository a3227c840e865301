"""Reading what users bring; saving and opening projects."""

READ_WORKBOOK = "--read-workbook"  # the argument with which a frozen Margelle starts itself to open a workbook
