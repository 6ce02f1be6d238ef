"""Shapes, bars and hoops."""
