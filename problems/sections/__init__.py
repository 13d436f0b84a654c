"""Scenario sections that several kinds share."""
