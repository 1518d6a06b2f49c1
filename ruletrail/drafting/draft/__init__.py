"""The draft as a file: written from the library, and read again once counsel has edited it."""
