"""Results as exhibits, and the writers that render them."""
