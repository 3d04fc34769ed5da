"""Reports show a result and never count. Each builds `blocks`, which `text` or `html` lays out."""
