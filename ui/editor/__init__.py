"""The dock's editor, in which a plan is drawn by stop."""
