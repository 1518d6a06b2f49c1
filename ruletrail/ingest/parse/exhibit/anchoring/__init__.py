"""An exhibit held against the library's earlier text, which settles where each paragraph goes."""
