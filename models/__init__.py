"""Physics and money: arrays and small frozen records in and out."""
