"""Results and entries out: as Santei's workbook, as CSV, or in a workbook of the user's own."""
