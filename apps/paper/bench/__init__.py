"""`make bench`: speed and memory. Each run is a process of its own, and they go one at a time."""
