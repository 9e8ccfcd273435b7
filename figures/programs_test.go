package figures

import (
	"cmp"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"harqlab/figures/internal/markup"
)

// desk is a folder in which other programs read our files.
type desk struct {
	*testing.T
	dir string
}

func (b desk) write(name, content string) {
	writeFile(b.T, filepath.Join(b.dir, name), []byte(content))
}

func (b desk) run(program string, args ...string) string {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), program, args...)
	cmd.Dir = b.dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		b.Fatalf("%s: %v\n%s", program, err, output)
	}
	return string(output)
}

// requireLike compares another program's picture with our PNG, at a resolution
// that forgives their ways of smoothing edges.
func (b desk) requireLike(f Figure, name string, tolerance float64) {
	b.Helper()
	want := decodePNG(b.T, mustDraw(b.T, f))
	size := want.Bounds().Size().Div(8)
	got := readPNG(b.T, filepath.Join(b.dir, name)).(interface {
		SubImage(image.Rectangle) image.Image
	}).SubImage(want.Bounds())
	if share := difference(shrunk(got, size), shrunk(want, size)); share > tolerance {
		b.Errorf("%.2g of %s differs from our PNG", share, name)
	}
}

func (b desk) requireSubsetFonts(pdf string) {
	b.Helper()
	fonts := strings.Split(strings.TrimSpace(b.run("pdffonts", pdf)), "\n")[2:]
	for _, font := range fonts {
		if !strings.Contains(font, " Type 1") || !strings.Contains(font, " yes yes ") {
			b.Errorf("%s has the font %s", pdf, font)
		}
	}
	if len(fonts) == 0 {
		b.Errorf("%s has no fonts", pdf)
	}
}

func (b desk) requireText(pdf string, pieces ...string) {
	b.Helper()
	text := b.run("pdftotext", pdf, "-")
	for _, piece := range pieces {
		if !strings.Contains(text, piece) {
			b.Errorf("a search of %s does not find %q in\n%s", pdf, piece, text)
		}
	}
}

func (b desk) typeset(preamble, body string) {
	b.Helper()
	b.write("paper.tex", "\\documentclass{IEEEtran}\\usepackage{pgfplots}"+preamble+"\\begin{document}\n"+body+"\n\\end{document}\n")
	if log := b.run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"); strings.Contains(log, `Overfull \hbox`) {
		b.Errorf("something is too wide:\n%s", log)
	}
}

// TestOtherPrograms gives each format to the programs that it is for. It needs
// pdflatex with pgfplots and IEEEtran, Ghostscript, poppler-utils, gnuplot, and
// numpy for the Python that PYTHON names.
func TestOtherPrograms(t *testing.T) {
	if os.Getenv("HARQLAB_FORMATS") == "" {
		t.Skip("run 'make formats-test'")
	}
	for name, f := range samples {
		t.Run(name, func(t *testing.T) {
			b := desk{t, t.TempDir()}
			for _, format := range Formats() {
				b.write("f."+string(format), string(mustRender(t, f, format)))
			}
			b.showPictures(f)
			b.readColumns(f)
			if f.Layout.Medium != Slide {
				environment := map[Medium]string{"": "figure", Double: "figure*"}[f.Layout.Medium]
				b.typeset(`\usepackage{amssymb}`, fmt.Sprintf(`Text.\begin{%s}\input{f.tex}\end{%[1]s}`, environment))
				b.requireSubsetFonts("paper.pdf")
			}
			if name == "tex" {
				b.requireText("f.pdf", f.Panels[0].Title, "ρ = 0.5", "ℓ ≤ ∞, ϕ ∈ ℝ", "𝐡")
				b.requireText("distilled.pdf", "(0, 1]", "ρ = 0.5")
				b.requireText("paper.pdf", "50% & #1", "$5 or $6")
			}
		})
	}
	t.Run("every command and character", func(t *testing.T) {
		b, body := desk{t, t.TempDir()}, markup.Preamble
		for _, command := range markup.Commands() {
			body += readLabel(`$\`+command+`{a}{b}_1^2$`).LaTeX() + "\\par\n"
		}
		for _, r := range " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~éßµ°±×−–—“”…αΩ≤→₂⁻п半" {
			body += readLabel(strings.ReplaceAll("R a_{R} @{R} $a R b$ $\\text{R}$", "R", string(r))).LaTeX() + "\\par\n"
		}
		b.typeset(`\usepackage{amssymb}`, body)
	})
}

func (b desk) showPictures(f Figure) {
	gs := func(args ...string) {
		b.Helper()
		if complaints := b.run("gs", append([]string{"-q", "-dSAFER", "-dPDFSTOPONERROR", "-dEPSCrop"}, args...)...); complaints != "" {
			b.Errorf("gs %v: %s", args, complaints)
		}
	}
	for _, file := range []string{"f.eps", "f.pdf"} {
		gs("-sDEVICE=png16m", "-r720", "-dDownScaleFactor=2", "-o", file+".png", file)
		b.requireLike(f, file+".png", 1e-3)
	}
	if complaints := b.run("pdftoppm", "-r", "360", "-png", "-singlefile", "f.pdf", "poppler"); complaints != "" {
		b.Errorf("pdftoppm: %s", complaints)
	}
	b.requireLike(f, "poppler.png", 1e-3)
	gs("-sDEVICE=pdfwrite", "-o", "distilled.pdf", "f.eps")
	b.requireSubsetFonts("f.pdf")
	b.requireSubsetFonts("distilled.pdf")
}

// readColumns requires numpy and gnuplot to find the largest value of the first curve or map.
func (b desk) readColumns(f Figure) {
	first, name, column := f.Panels[0], "y1", 2
	var values []float64
	if first.Heat != nil {
		values, name, column = slices.Concat(first.Heat.Z...), "z1", 3
	} else {
		values = first.Series[0].Y
	}
	want := fmt.Sprintf("%.12e\n", slices.MaxFunc(values, cmp.Compare))
	python := cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3")
	for _, command := range [][]string{
		{python, "-c", fmt.Sprintf("from numpy import *; print('%%.12e' %% nanmax(loadtxt('f.dat')[:, %d]))", column-1)},
		{python, "-c", fmt.Sprintf("from numpy import *; print('%%.12e' %% nanmax(genfromtxt('f.dat', names=True)[%q]))", name)},
		{"gnuplot", "-e", fmt.Sprintf("stats 'f.dat' using %d nooutput; print sprintf('%%.12e', STATS_max)", column)},
	} {
		if got := b.run(command[0], command[1:]...); strings.Replace(got, "-0.000", "0.000", 1) != strings.Replace(want, "-0.000", "0.000", 1) {
			b.Errorf("%q gives %s, want %s", command, got, want)
		}
	}
}
