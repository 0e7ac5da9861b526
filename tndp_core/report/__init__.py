"""The HTML report and the routes' spreadsheet."""
