"""Reading what users bring; saving and opening projects."""
