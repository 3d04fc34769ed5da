"""Bytes: files, folders, archives and encodings, and streams of JSON, XML and YAML."""
