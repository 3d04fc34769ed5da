"""Reports show a result and never count. Each builds blocks, which `render/` lays out."""
