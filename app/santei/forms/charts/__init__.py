"""Charts described once, as plain shapes. `pdf` here and `ui.kit.chart` draw them."""
