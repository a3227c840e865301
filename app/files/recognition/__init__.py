"""Which table a sheet holds, by its name, its content, or what was done last time."""
