"""The exhibits of the validation study."""
