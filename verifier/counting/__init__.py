"""Trees, arborescences and Eulerian paths: listed, and by formula."""
