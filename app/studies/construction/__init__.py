"""The construction study: decennial liability and dommages-ouvrage."""
