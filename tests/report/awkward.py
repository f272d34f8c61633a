"""Labels that a page or a plot could mistake for its own."""

SCRIPT = "<script>alert(1)</script>"
PERSIAN = "درب واگن 2"
LABELS = (SCRIPT, PERSIAN, "$x^2$ & {{ 7 * 7 }}", '"it\'s" ]]> <img src=x>', "W" * 100)
