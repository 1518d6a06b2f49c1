"""What a filing's cover letter says."""
