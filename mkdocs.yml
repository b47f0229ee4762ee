site_name: irredls
site_dir: build/site
use_directory_urls: false # so that the site opens from a folder
theme:
  name: readthedocs
  highlightjs: false
hooks: [scripts/docs_site.py]
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            force_inspection: true # The signatures follow from the declared options.
            show_source: false
            show_bases: false
            show_root_toc_entry: false
            filters: ["!^_"]
nav:
  - index.md
  - Worked paths:
      - tour.md
      - free-ion.md
      - complex.md
      - edge.md
  - Subjects:
      - states.md
      - couplings.md
      - spectra.md
      - radial.md
      - mixing.md
      - lanthanides.md
      - fields.md
      - lines.md
      - magnetism.md
      - fits.md
      - ci.md
      - other-codes.md
  - Reference:
      - configurations.md
      - parameters.md
      - conventions.md
      - latex.md
      - formats.md
      - files.md
      - python.md
      - api.md
      - glossary.md
  - The program:
      - method.md
      - performance.md
      - architecture.md
      - contributing.md
