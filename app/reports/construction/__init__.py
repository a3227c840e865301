"""The exhibits of the construction study."""
