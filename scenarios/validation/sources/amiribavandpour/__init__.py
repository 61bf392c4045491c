"""The comparisons with the thesis of Amiribavandpour (2017)."""
