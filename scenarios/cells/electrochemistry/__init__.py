"""A cell's porous-electrode parameters: its design, a BPX file or a published set."""
