"""Planning a run, executing it, and keeping what is finished."""
