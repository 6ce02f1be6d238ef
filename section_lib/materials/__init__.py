"""Stress-strain laws, one family a file."""
