"""Figures and the HTML report. registry.py says how a result gets its figures."""
