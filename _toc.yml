format: jb-book
root: chapters/index
parts:
  - caption: The reversed hazard rate
    chapters:
      - file: chapters/reversed-hazard/exponentiated-weibull
      - file: chapters/reversed-hazard/kaplan-meier
  - caption: Reference
    chapters:
      - file: chapters/reference/ledger
      - file: chapters/reference/errata
      - file: chapters/reference/datasets
      - file: chapters/reference/bibliography
