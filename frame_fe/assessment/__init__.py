"""Checks of results against standards."""
