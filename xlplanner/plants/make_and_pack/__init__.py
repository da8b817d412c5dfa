"""Process lines fill vessels, the mix ages, and packing lines empty them."""
