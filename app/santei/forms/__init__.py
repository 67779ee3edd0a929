"""Results turned into PDFs. Every printable module has `render(calculator, year, body="") -> Printout`."""
