"""Treaty pricing: the laws of the claims, simulated years, capital and the technical premium."""
