"""From one closing to the next: the journal, the lock, the roll-forward and the comparison."""
