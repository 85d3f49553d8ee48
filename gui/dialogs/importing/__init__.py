"""The import wizard, and the price page that it shares with the Data and Risk tabs."""
