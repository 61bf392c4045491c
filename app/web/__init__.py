"""What pages and the API share of a request: access, headers, limits, errors and OpenAPI."""
