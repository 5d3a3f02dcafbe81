"""The height of the ground, from a GeoTIFF or a table of spot heights."""
