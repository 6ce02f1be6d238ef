"""Where io's words and tables meet report's figures and pages, as neither may import the other."""
