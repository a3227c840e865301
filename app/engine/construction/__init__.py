"""Construction insurance: claims that have shown (PSAP), and claims of past sites that are still to show (PSNEM)."""
