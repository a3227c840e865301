"""Cash flows, discounting and the best estimate."""
