"""How names are compared and made safe to show, and how numbers and shell commands are written."""
