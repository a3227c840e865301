"""The review of plausibility: each input beside itself, its neighbours, the other tables and the previous closing."""
