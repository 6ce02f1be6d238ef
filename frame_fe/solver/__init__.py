"""Arrays in, arrays out: the system, the event loop and the limit programme."""
