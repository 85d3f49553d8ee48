"""Price files as markets and suppliers publish them, and any table of time and price."""

from storage.formats.prices.reading import parse_prices, price_columns, read_prices
from storage.formats.prices.settings import PriceSettings

__all__ = ["PriceSettings", "parse_prices", "price_columns", "read_prices"]
