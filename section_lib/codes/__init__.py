"""Design standards, one a file."""
