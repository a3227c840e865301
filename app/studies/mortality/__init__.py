"""The study of experience mortality."""
