"""A front for each of many cases, in parallel, and what they show together."""
