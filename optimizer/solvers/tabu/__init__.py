"""Multi-objective tabu search, after Makumbi and others (2022)."""
