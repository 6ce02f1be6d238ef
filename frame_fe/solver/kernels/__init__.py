"""The compiled event loop. `records` describes its memory, and `loop.follow` is the way in."""
