"""Market risk (Articles 164 to 188), one file for each kind of shock."""
