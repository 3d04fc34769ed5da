"""Reports as web pages: what each page says, its charts, and the HTML."""
