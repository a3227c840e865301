"""The risk margin: reference undertaking, projection, methods and allocation."""
