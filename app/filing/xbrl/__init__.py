"""A return as an XBRL instance: writing one, reading one, and taking cells from one."""
