"""Reports, figures and lessons."""
