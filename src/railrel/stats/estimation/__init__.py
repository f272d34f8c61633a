"""Maximum-likelihood fits of every model, and how well each fits."""
