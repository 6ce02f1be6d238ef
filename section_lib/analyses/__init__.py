"""What a section can carry, and how it deforms."""
