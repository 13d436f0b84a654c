"""Scenarios, their inputs, and the kinds of system that turn them into problems to solve."""
