# To use an installed irredls: make IRREDLS=irredls ...
IRREDLS ?= scripts/irredls
SOURCES := $(wildcard irredls/*.py irredls/*/*.py templates/*)
SETUP := $(if $(filter scripts/irredls,$(IRREDLS)),setup)
FIGURES := build/rectangles.pdf build/histogram.pdf build/scaling.pdf

.PHONY: tables paper docs test bench compare setup clean
.DELETE_ON_ERROR:

tables: | $(SETUP)
	IRREDLS="$(IRREDLS)" scripts/regenerate-tables

tables/%.tex: $(SOURCES) | $(SETUP)
	@mkdir -p $(@D)
	$(IRREDLS) decompose $* -o $@

tables/%.csv: $(SOURCES) | $(SETUP)
	@mkdir -p $(@D)
	$(IRREDLS) decompose $* -o $@

paper: build/paper.pdf

# The second run resolves the references.
build/paper.pdf: examples/paper.tex build/states.tex build/table1.tex build/energies.tex $(FIGURES)
	pdflatex -interaction=batchmode -halt-on-error -output-directory build $<
	pdflatex -interaction=batchmode -halt-on-error -output-directory build $<

build/table1.tex: $(SOURCES) | build $(SETUP)
	$(IRREDLS) decompose f 1-3 --convention paper --style booktabs --label tab:f -o $@ \
		--caption "One to three f electrons, in Mendl's convention."

build/states.tex: $(SOURCES) | build $(SETUP)
	$(IRREDLS) decompose d 3 --term 4F --term 4P --term 2H --style equation -o $@

build/energies.tex: $(SOURCES) | build $(SETUP)
	$(IRREDLS) energies d 3 --parameters racah --style booktabs --label tab:energies -o $@ \
		--caption "Coulomb energies of three d electrons."

build/rectangles.pdf: $(SOURCES) | build $(SETUP)
	$(IRREDLS) plot rectangles d 3 --size 8.6cm --strict -o $@

build/histogram.pdf: $(SOURCES) | build $(SETUP)
	$(IRREDLS) plot histogram 8 4 --size 8.6cm --strict -o $@

build/scaling.pdf: $(SOURCES) | build $(SETUP)
	$(IRREDLS) plot scaling --size 8.6cm --strict -o $@

docs/rectangles.svg: $(SOURCES) | $(SETUP)
	$(IRREDLS) plot rectangles d 3 -o $@

docs/tanabe-sugano.svg: $(SOURCES) | $(SETUP)
	$(IRREDLS) plot tanabe-sugano d3 --size 3.6x3.6in --quiet -o $@

docs/susceptibility.svg: $(SOURCES) | $(SETUP)
	$(IRREDLS) plot susceptibility Co2+ B=900 C=4000 Dq=900 zeta=500 --size 3.6x3.6in -o $@

docs/edge.svg: $(SOURCES) | $(SETUP)
	$(IRREDLS) plot spectrum Ni2+ --with "2p5 3d9" --radial hfr --scale 0.8 10Dq=1.1 --unit eV \
		--temperature 300 --lorentzian 0.4 --lorentzian 0.8@865 -o $@

docs:
	scripts/setup docs
	.venv/bin/mkdocs build --strict

docs/table.png: $(SOURCES) | build $(SETUP)
	$(IRREDLS) decompose f 3 --term 2H --term 4G --term 4F -o build/picture-table.tex
	pdflatex -interaction=batchmode -halt-on-error -output-directory build examples/picture.tex
	pdftoppm -png -r 170 -singlefile build/picture.pdf $(basename $@)

build:
	mkdir -p $@

test:
	scripts/test

# PEERS=1 also installs and times dieke, edrixs, libmcphase and PySCF, and AMELI=1 AMELI. Either adds minutes.
bench:
	scripts/setup $(if $(AMELI),bench)
	$(if $(PEERS),scripts/setup peers)
	.venv/bin/python -m compileall -q irredls
	.venv/bin/python benchmarks/run.py $(if $(AMELI),--ameli) $(if $(PEERS),--peers)

# COMMIT is what the checkout is compared with. Its default is the last release.
COMMIT ?= 80194c6
compare: setup
	.venv/bin/python benchmarks/compare.py $(COMMIT)

setup:
	@scripts/setup

clean:
	rm -rf build
