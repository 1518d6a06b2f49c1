"""The filing's convention: which drawn lines, brackets and colours are additions and deletions."""
