"""One analysis a file. Each returns its own frozen result."""
