"""The questionnaire as a workbook with drop-down lists, for an expert who works offline."""
