"""The steps of the wizard, one to a file."""
