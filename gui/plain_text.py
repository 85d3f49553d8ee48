"""Keeps users' text from being read as markup."""

import html


def plain_tip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so escaping is the only way to keep it plain."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where a lone ampersand would mark a shortcut."""
    return text.replace("&", "&&")
