"""Studies of cases and of functions: their inputs by path, their journal, and where they run."""
