"""Treaty pricing: its tables, from them to the engine, and the buyer's view of a programme."""
