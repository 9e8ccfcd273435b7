package overlay_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"harqlab/experiments/internal/overlay"
	"harqlab/internal/text/textfile"
)

func read(text string, decimal rune, x, y string) ([][]float64, error) {
	curves, _, err := overlay.Read("f.csv", text, overlay.Query{X: x, Y: y, Decimal: decimal})
	if err != nil {
		return nil, err
	}
	return [][]float64{curves[0].X, curves[0].Y}, nil
}

const usual = "[[1 2.5 -3] [0.5 0.0001 7]]"

// Each of these holds the usual values in the columns x and y.
var withHeader = map[string]string{
	"commas":                  "x,y\n1,0.5\n2.5,1e-4\n-3,7\n",
	"semicolons":              "x;y\n1;0.5\n2.5;1e-4\n-3;7",
	"decimal commas":          "x;y\n1;0,5\n2,5;1,0E-04\n−3;7\n",
	"tabs":                    "x\ty\n1\t0,5\n2,5\t0,0001\n-3\t7\n",
	"bars":                    "x|y\n1|0.5\n2.5|1e-4\n-3|7\n",
	"spaces":                  "  x    y\n  1    0.5\n2.5 \t 1e-4  \n -3    7\n",
	"spaces, decimal commas":  "x y\n1 0,5\n2,5 0,0001\n-3 7\n",
	"spaces, quoted names":    "\"a, b\" x y\n\"L = 1\" 1 0.5\nb 2.5 1e-4\nc -3 7\n",
	"sep line":                "sep=;\nx;y\n1;0,5\n2,5;1e-4\n-3;7\n",
	"quoted decimal commas":   "\"x\",\"y\"\n1,\"0,5\"\n \"2,5\" , \"1e-4\"\n-3,7\n",
	"stray spaces":            " X ,\u00A0y \n 1 , 0.5\n2.5,\t1e-4 \n-3, 7\u00A0\n",
	"blank rows":              "\n\nx,y\n\n1,0.5\n,\n  \n2.5,1e-4\n\"\",\"\"\n-3,7\n,,,\n",
	"trailing delimiters":     "x,y\n1,0.5,\n2.5,1e-4,,\n-3,7,\n",
	"leading delimiters":      ",,\n,x,y\n,1,0.5\n,2.5,1e-4\n,-3,7\n",
	"comments":                "# run 5; \"a\nx,y\n1,0.5\n% 2,2\n2.5,1e-4\n#9,9\n-3,7\n// end",
	"commented header":        "# by NumPy\n# x y\n1 0.5\n2.5 1e-4\n-3 7\n",
	"header that starts #":    "#,x,y\n1,1,0.5\n2,2.5,1e-4\n3,-3,7\n",
	"title":                   "Results for L = 5, 2024\n\nx,y\n1,0.5\n2.5,1e-4\n-3,7\n",
	"padded titles":           "\"Best\" run;;\nrho;0,5;\n;;\nx;y;note\n1;0,5;\n2,5;1e-4;a, b\n-3;7;\n",
	"title over spaces":       "Run 5 of 7\nx y\n1 0.5\n2.5 1e-4\n-3 7\n",
	"text columns":            "label,x,y\nL = 5 at 10 dB; 20 30 40,1,0.5\n\"a \"\"b\"\",\nc\",2.5,1e-4\n5\" disc,-3,7\n",
	"numbers in tabbed text":  "label\tx\ty\nL = 5\t1\t0.5\nL = 6\t2.5\t1e-4\nL = 7\t-3\t7\n",
	"ditto marks":             "label,x,y\na,1,0.5\n\",2.5,1e-4\n\",-3,7\n",
	"unnamed index":           ",x,y\n0,1,0.5\n1,2.5,1e-4\n2,-3,7\n",
	"numbers among names":     "x,0.9,y\n1,8,0.5\n2.5,8,1e-4\n-3,8,7\n",
	"units":                   "x,y\ndB,bit/J\n1,0.5\n2.5,1e-4\n-3,7\n",
	"markdown":                "## Results\n\n| **x** | `y` |\n|--:|:-:|\n| 1 | 0.5 |\n| 2.5 | 1e-4 |\n| -3 | 7 |\n\nMeasured indoors.\n",
	"markdown, no outer bars": "x | y\n--- | ---\n1 | 0.5\n2.5 | 1e-4\n-3 | 7\n",
	"boxed":                   "+-----+------+\n| x   | y    |\n+=====+======+\n| 1   | 0.5  |\n+-----+------+\n| 2.5 | 1e-4 |\n| -3  | 7    |\n+-----+------+\n",
	"underlined":              "  x    y\n ---  ----\n  1   0.5\n 2.5  1e-4\n -3   7\n",
	"R's write.table":         "\"x\" \"y\"\n\"1\" 1 0.5\n\"7\" 2.5 1e-04\n\"3\" -3 7\n",
	"R's print":               "     x     y\n1  1.0 5e-01\n2  2.5 1e-04\n3 -3.0 7e+00\n",
	"a remark":                "x y\n1 0.5\n\n# high SNR\n2.5 1e-4\n-3 7\n",
	"double spacing":          "x,y\n\n\n1,0.5\n\n\n2.5,1e-4\n\n-3,7\n",
	"errors elsewhere":        "z,x,y\n#DIV/0!,1,0.5\n#N/A,2.5,1e-4\n4,-3,7\n",
}

func TestFormsOfOneTable(t *testing.T) {
	for name, text := range withHeader {
		if got, err := read(text, 0, "x", "y"); fmt.Sprint(got) != usual {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

type example struct {
	text    string
	decimal rune
	x, y    string
	want    string
}

var accepted = []example{
	{"1,0.5\n2.5,1e-4\n-3,7", 0, "1", "2", usual},
	{"My results\n1;0,5\n2,5;1e-4\n-3;7", 0, "1", "2", usual},
	{"a,1,0.5\nb,2.5,1e-4\nc,-3,7", 0, "2", "3", usual},
	{"1,5 2,5\n3,5 4,5", 0, "1", "2", "[[1.5 3.5] [2.5 4.5]]"},
	{"x,y\n1,\n2,NA\n#N/A,nan\n4,5", 0, "x", "2", "[[1 2 NaN 4] [NaN NaN NaN 5]]"},
	{"x,y\n,NaN\n4,5", 0, "x", "y", "[[NaN 4] [NaN 5]]"},
	{"x\ty\tz\n1\t\t3\n4\t5\t6", 0, "y", "z", "[[NaN 5] [3 6]]"},
	{"p,P,Eb / N0\n1,2,3", 0, "P", " eb/n0", "[[2] [3]]"},
	{"snr,2,1\n5,6,7", 0, "snr", "1", "[[5] [7]]"},
	{",y\n1,2", 0, "1", "y", "[[1] [2]]"},
	{"x,y\n1.234,2", 0, "x", "y", "[[1.234] [2]]"},
	{"x;y\n1,234;0,5", 0, "x", "y", "[[1.234] [0.5]]"},
	{"x;y\n1,234;2", ',', "x", "y", "[[1.234] [2]]"},
	{"x;y\n1,234;1,234,567.5", '.', "x", "y", "[[1234] [1.2345675e+06]]"},
	{"x;y\n1.234,5;1\u202F000", ',', "x", "y", "[[1234.5] [1000]]"},
	{"scheme,x,y\nIR,1,2\nCC,3,4", 0, "x", "y", "[[1 3] [2 4]]"},
}

func TestAccepted(t *testing.T) {
	for _, c := range accepted {
		if got, err := read(c.text, c.decimal, c.x, c.y); fmt.Sprint(got) != c.want {
			t.Errorf("%q: %v, %v; want %s", c.text, got, err, c.want)
		}
	}
}

var refused = []example{
	{"", 0, "1", "2", "f.csv: the file has no rows of numbers"},
	{"x,y\n", 0, "x", "y", "no rows of numbers"},
	{"1,2", ';', "1", "2", "neither a point nor a comma"},
	{"x,y\n1,2\n3\n5,6", 0, "x", "y", "f.csv:3:1: expected 2 cells as in the other rows, found 1"},
	{"x,y\n1,2\n3,4,5\n5,6", 0, "x", "y", "3:5: expected 2 cells"},
	{"x y z\n1 2 3\n4   6\n7 8 9", 0, "x", "y", "write NaN for a gap"},
	{"x,y\n1,5,2,5\n3,5,4,5", 0, "1", "2", "1:1: the header has 2 cells but the rows below have 4"},
	{"1,5,2,5\n3,5,4,5", ',', "1", "2", "could be decimal marks or delimiters"},
	{"ρ,y\n1,2\n−3,abc\n5,6", 0, "ρ", "y", `3:4: "abc" is not a finite number`},
	{"x,y\n1,inf\n3,1e999", 0, "x", "y", "2:3: \"inf\" is not a finite number, nor an empty cell or NaN for a gap\nf.csv:3:3: \"1e999\" is too large"},
	{"x,y\n1,2\n#DIV/0!,4", 0, "x", "y", `3:1: "#DIV/0!"`},
	{"x,y\n1,2\n####,4", 0, "x", "y", `3:1: "####"`},
	{"x,y\n1,\n2,", 0, "x", "y", "column 2 holds no numbers"},
	{"x,y\n1,a\n2,b", 0, "x", "y", `2:3: column 2 holds no numbers; its first cell is "a"`},

	// A faulty first row must not pass for a header or a title.
	{"x,y\n1,2O\n3,4\n5,6", 0, "1", "2", `2:3: "2O"`},
	{"x,y\n1 dB,2%\n3,4", 0, "1", "2", `2:1: "1 dB"`},
	{"1,2O\n3,4\n5,6", 0, "1", "2", `1:3: "2O"`},
	{"l,2\n3,4\n5,6", 0, "1", "2", "could be a header or faulty data"},
	{"snr,0.5,0.9\n1,2,3\n4,5,6", 0, "2", "3", "could be a header or faulty data"},
	{",0,1\n0,2,3\n1,5,6", 0, "2", "3", "could be a header or faulty data"},
	{"1,z\nx,y\n1,2\n3,4", 0, "x", "y", "stands above the header"},

	{"x,y\n1,2\nx,y\n3,4", 0, "x", "y", `3:1: "x" is not`},
	{"x,y\n1,2\n3,4\nSource: me", 0, "x", "y", "4:1: expected 2 cells"},
	{"n,x,y\n1,1,2\n2,3,4\nall,4,6", 0, "x", "y", "footer"},
	{"n,x,y\na,1,2\nb,3,4\nTotal,4,6", 0, "x", "y", "footer"},
	{"n,x,y\na,1,2\n#2,3,4", 0, "x", "y", "could be a comment or a row"},

	{"x;y\n1,234;2", 0, "x", "y", "`decimal: point` or `decimal: comma`"},
	{"x;y\n1.234;2", 0, "x", "y", "ambiguous"},
	{"x\ty\n1.000\t2", 0, "x", "y", "ambiguous"},
	{"x,y\n\"1,234\",0.5", 0, "x", "y", "ambiguous"},
	{"x;y\n1.234;0,5", 0, "x", "y", "ambiguous"},
	{"x;y\n1.234,5;2", 0, "x", "y", "thousands separators"},
	{"x;y\n1 234;2", 0, "x", "y", "thousands separators"},
	{"x;y\n0.5;0,5", 0, "x", "y", "use one mark throughout"},
	{"x;y\n0.5;2", ',', "x", "y", "does not agree with `decimal: comma`"},

	{"snr,outage\n1,2", 0, "snr", "outgae", `among "snr", "outage"; did you mean "outage"?`},
	{"x,y,y\n1,2,3", 0, "x", "y", "both column 2 and column 3"},
	{"x,Eta,ETA\n1,2,3", 0, "x", "eta", "both column 2 and column 3"},
	{"0\n1", 0, "1", "2", "there is no column 2"},
	{"1,2", 0, "x", "2", "the table has no header"},
	{"1,2", 0, "0", "3", "there is no column 3"},
}

func TestRefused(t *testing.T) {
	for _, c := range refused {
		if got, err := read(c.text, c.decimal, c.x, c.y); got != nil || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: %v, %v; want an error with %q", c.text, got, err, c.want)
		}
	}
}

func TestErrorsAreCapped(t *testing.T) {
	_, err := read("x,y\n1,2\n"+strings.Repeat("1,?\n", 100), 0, "x", "y")
	if lines := strings.Split(fmt.Sprint(err), "\n"); len(lines) != 21 || lines[20] != "f.csv: and 80 more" {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	wide := strings.Repeat(",", overlay.MaxColumns-1) + "\n"
	for want, text := range map[string]string{
		"64 MiB":        strings.Repeat("1", overlay.MaxBytes+1),
		"1000000 lines": strings.Repeat("1,2\n", overlay.MaxRows+1),
		"1000 columns":  "1," + wide,
		"5000000 cells": "sep=,\n" + strings.Repeat(wide, overlay.MaxCells/overlay.MaxColumns+1),
	} {
		if _, err := read(text, 0, "1", "2"); err == nil || !strings.Contains(err.Error(), "limit of "+want) {
			t.Errorf("error %v, want the limit of %s", err, want)
		}
	}
}

// Any text gives either placed errors, or columns of one length without
// infinities, which blank lines at the end do not change.
func FuzzParse(f *testing.F) {
	for _, text := range withHeader {
		f.Add(text, uint8(0))
	}
	for i, c := range slices.Concat(accepted, refused) {
		f.Add(c.text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, mark uint8) {
		decimal := []rune{0, '.', ','}[mark%3]
		lines := 1 + strings.Count(text, "\n")
		for _, selectors := range [][]string{{"1", "2"}, {"x", "y"}} {
			got, err := read(text, decimal, selectors[0], selectors[1])
			if err != nil {
				if fault, ok := errors.AsType[*textfile.Error](err); !ok || fault.File != "f.csv" || fault.Line > lines {
					t.Fatalf("misplaced error: %v", err)
				}
				continue
			}
			infinite := slices.ContainsFunc(slices.Concat(got...), func(x float64) bool { return math.IsInf(x, 0) })
			if n := len(got[0]); infinite || n == 0 || n > 2*lines || n != len(got[1]) {
				t.Fatalf("got %v", got)
			}
			if again, err := read(text+"\n \n", decimal, selectors[0], selectors[1]); fmt.Sprint(again) != fmt.Sprint(got) {
				t.Fatalf("%v became %v, %v", got, again, err)
			}
		}
	})
}

// Numbers saved in any style come back exactly or, only where a mark could
// separate thousands, are refused.
func FuzzSavedNumbers(f *testing.F) {
	for style := range uint8(32) {
		f.Add(1.0, 0.5, -1234.5, 1e-9, style)
		f.Add(1.234, 200.0, 5.0, 100.125, style)
	}
	f.Fuzz(func(t *testing.T, a, b, c, d float64, style uint8) {
		if sum := a + b + c + d; math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Skip()
		}
		delimiter := []string{",", ";", "\t", " "}[style&3]
		cells := strings.Fields(fmt.Sprint(a, b, c, d))
		for i := range cells {
			if style&4 != 0 {
				cells[i] = strings.Replace(cells[i], ".", ",", 1)
			}
			if style&8 != 0 || strings.Contains(cells[i], delimiter) {
				cells[i] = `"` + cells[i] + `"`
			}
		}
		text := cells[0] + delimiter + cells[1] + "\n" + cells[2] + delimiter + cells[3]
		if style&16 != 0 {
			text = "Title\nx" + delimiter + "y\n" + text
		}
		got, err := read(text, 0, "1", "2")
		if err != nil && strings.Contains(err.Error(), "is ambiguous") {
			got, err = read(text, rune(".,"[style>>2&1]), "1", "2")
		}
		if fmt.Sprint(got) != fmt.Sprint([][]float64{{a, c}, {b, d}}) {
			t.Fatalf("%q: %v, %v", text, got, err)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	text := "label,x,y\n" + strings.Repeat("\"IR, L = 5\",0.123456789,1.23456789e-05\n", 100_000)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := read(text, 0, "x", "y"); err != nil {
			b.Fatal(err)
		}
	}
}
