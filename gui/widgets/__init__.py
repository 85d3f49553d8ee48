"""Small widgets that the shell, the dialogs and the presenters share."""
