"""Fibre sections of reinforced concrete and steel: strength, ductility and hinge laws, in kN and m."""

import lazy_loader

# The public names are those of __init__.pyi. Each is imported when first used, so that a frame starts without them.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
