"""Coordinates for addresses. Start at `geocoding`.

`extract` and `nominatim` each fill a `gazetteer`, and `matching` judges an address against it, so
both sources are held to the same rules. `streets`, `house_numbers` and `whereabouts` each read one
part of an address, in the plain spelling that `spelling` gives.
"""
