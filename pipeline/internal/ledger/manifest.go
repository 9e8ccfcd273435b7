package ledger

import (
	"bytes"
	"encoding/json"
	"regexp"
	"time"

	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
)

// Generator is the value that marks a manifest as harqlab's.
const Generator = "harqlab"

// Manifest is manifest.json: what made the outputs, and when.
type Manifest struct {
	Generator    string            `json:"generator"`
	Version      string            `json:"version"`
	Commit       string            `json:"commit"`
	Code         string            `json:"code_sha256"`
	Go           string            `json:"go"`
	Platform     string            `json:"platform"`
	Processor    string            `json:"processor,omitempty"`
	Host         string            `json:"host"`
	Dependencies map[string]string `json:"dependencies"`

	Started          time.Time `json:"started"`
	Finished         time.Time `json:"finished"`
	Seconds          float64   `json:"seconds"`
	ComputingSeconds float64   `json:"computing_seconds"`
	Jobs             int       `json:"jobs"`
	Computed         int64     `json:"costly_points_computed"`
	Reused           int64     `json:"costly_points_reused"`
	ByFormula        int64     `json:"points_by_formula,omitempty"`
	// Stamp is a hash of all that the run followed from, unless a repeat of it could do better.
	Stamp string `json:"stamp,omitempty"`

	Experiments []Record      `json:"experiments"`
	Outputs     []outdir.File `json:"outputs"`
	// Specs is the whole report, so that it outlives an edit of summary.md.
	Specs report.Report `json:"specs,omitempty"`
	// Checksum is the hash of the manifest without it.
	Checksum string `json:"checksum,omitempty"`
}

// Record describes an experiment as of the run that last included it.
type Record struct {
	ID   string `json:"id"`
	File string `json:"file"`
	// Spec is the experiment as YAML, with the spec's defaults and the overrides.
	Spec        string `json:"spec"`
	Fingerprint string `json:"fingerprint"`
	// Series holds every parameter of each series' first point, built-in defaults too.
	Series   []string  `json:"series"`
	Points   int       `json:"points"`
	Seeds    []uint64  `json:"seeds"`
	Code     string    `json:"code_sha256"`
	Started  time.Time `json:"started"`
	Warnings []string  `json:"warnings,omitempty"`
	// Drawn ties the outputs to all that they were made from; see [Result.Stamp].
	Drawn string `json:"drawn,omitempty"`
}

var isManifest = regexp.MustCompile(`^\{\s*"generator": "` + Generator + `"`).MatchString

// Encode returns the text of the manifest, with its checksum.
func (m Manifest) Encode() []byte {
	m.Checksum = ""
	m.Checksum = outdir.HashOf(indented(m))
	return indented(m)
}

func indented[T any](value T) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic("ledger: " + err.Error())
	}
	return text.Bytes()
}

// decodeManifest returns the zero Manifest for a text that is none.
func decodeManifest(text []byte) (m Manifest) {
	if json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &m) != nil || m.Generator != Generator {
		return Manifest{}
	}
	return m
}

var checksumAtLast = regexp.MustCompile(`^,\n  "checksum": "(\w+)"\n}\n$`)

// intactManifest reports whether a text is a manifest as harqlab wrote it. One
// of the first release has no checksum, so only its layout can tell.
func intactManifest(text []byte) bool {
	last := max(0, bytes.LastIndexByte(text, ','))
	if m := checksumAtLast.FindSubmatch(text[last:]); m != nil {
		return string(m[1]) == outdir.HashOf(append(text[:last:last], "\n}\n"...))
	}
	m := decodeManifest(text)
	return m.Specs == nil && bytes.Equal(text, indented(m))
}
