"""Searches for the front, and the exact baseline that checks it."""
