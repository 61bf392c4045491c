"""The manual and the reference of the API, as the web app shows them."""
