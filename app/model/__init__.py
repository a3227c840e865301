"""The vocabulary that every feature shares."""
