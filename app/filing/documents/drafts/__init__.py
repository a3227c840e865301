"""The sentences, tables and charts that the figures give, by subject. Each says only what the closing shows."""
