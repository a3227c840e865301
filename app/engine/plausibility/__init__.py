"""The statistics that tell a slip from ordinary data. They find cells and rows, and change nothing."""
