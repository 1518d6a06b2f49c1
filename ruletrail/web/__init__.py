"""The review app: a thin face over the library, for a browser."""
