"""The law of dates in 17 CFR Part 40: business days, routes and the clock."""
