"""How a plane frame collapses: pushover, limit analysis, interaction diagrams and column loss."""

import lazy_loader

# The public names are those of __init__.pyi. Each is imported when first used, so a command loads only what it needs.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
