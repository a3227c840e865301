"""From the asset list to the charges of market risk."""
