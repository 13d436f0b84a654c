"""The exact baseline: a kind's LP or MILP, solved by HiGHS."""
