"""Frozen, validated data: frames, sections and loads."""
