"""Runs as words, figures and pages."""
