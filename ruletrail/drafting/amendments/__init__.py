"""What an edited draft amends: its marks, relettering, conforming amendments and warnings."""
