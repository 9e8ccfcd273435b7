package report

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/outdir"
)

// summary.md carries its own record, in comments that a reader does not see:
// one for each spec, and a pair around each section's text. A later run can so
// keep the sections that it does not compute, even in a fresh clone of a
// repository that tracks no manifest.

const (
	bodyEnd = "<!-- end of section -->"
	// HashLength is the number of hexadecimal digits that summary.md keeps of a hash.
	HashLength = 16
)

var (
	records    = regexp.MustCompile(`(?m)^<!-- (spec|section|claims\.csv) (\w+) (.*)-->$`)
	sealAtLast = regexp.MustCompile(`<!-- checksum (\w+) -->\n$`)
)

func shortHash(text string) string { return outdir.HashOf([]byte(text))[:HashLength] }

// Fingerprint identifies all that the spec says of an experiment.
func Fingerprint(e *plan.Experiment) string {
	var text strings.Builder
	text.WriteString(e.Source)
	for _, p := range e.Panels {
		for _, o := range p.Overlays {
			fmt.Fprintln(&text, o.X, o.Y)
			if o.Low != nil {
				fmt.Fprintln(&text, o.Low, o.High)
			}
		}
	}
	return shortHash(text.String())
}

// toJSON writes < and > as escapes, so the text cannot end a comment or a script.
func toJSON[T any](value T) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic("report: " + err.Error())
	}
	return string(text)
}

func (p *page) recordSpec(spec Spec) {
	spec.Location, spec.Sections = "", nil
	record := toJSON(spec)
	p.block(fmt.Sprintf("<!-- spec %s %s -->", shortHash(record), record))
}

// recordSection adds a section's record and its body.
func (p *page) recordSection(s Section) {
	body := s.Body
	s.Body, s.Files = "", slices.Clone(s.Files)
	for i := range s.Files {
		s.Files[i].SHA256 = s.Files[i].SHA256[:HashLength]
	}
	record := toJSON(s)
	p.block(fmt.Sprintf("<!-- section %s %s -->", shortHash(record+body), record))
	p.block(body + bodyEnd)
}

// writeSealed writes a page, and ends it with a checksum of itself.
func writeSealed(w io.Writer, write func(io.Writer) error) error {
	hash := sha256.New()
	if err := write(io.MultiWriter(w, hash)); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "<!-- checksum %x -->\n", hash.Sum(nil)[:HashLength/2])
	return err
}

// Sealed reports whether summary.md or index.html is as it was written.
func Sealed(content []byte) bool {
	last := max(0, bytes.LastIndex(content, []byte("<!--")))
	m := sealAtLast.FindSubmatch(content[last:])
	return m != nil && string(m[1]) == outdir.HashOf(content[:last])[:HashLength]
}

// Parse returns the report that a summary.md records, and the start of the hash
// of the claims.csv that went with it. A section whose text has been edited
// comes back without its text and verdicts. claimsCSV is needed only for a
// summary in the first format, which has no verdicts of its own.
func Parse(summary, claimsCSV []byte) (r Report, claimsHash string) {
	text := strings.ReplaceAll(string(summary), "\r\n", "\n")
	for _, at := range records.FindAllStringSubmatchIndex(text, -1) {
		kind, hash, record := text[at[2]:at[3]], text[at[4]:at[5]], strings.TrimSpace(text[at[6]:at[7]])
		switch spec, s := new(Spec), new(Section); {
		case kind == "claims.csv":
			claimsHash = hash
		case kind == "spec" && json.Unmarshal([]byte(record), spec) == nil:
			spec.Sections = nil
			r = append(r, spec)
		case kind == "section" && r != nil && json.Unmarshal([]byte(record), s) == nil:
			s.Body, _, _ = strings.Cut(strings.TrimPrefix(text[at[1]:], "\n\n"), bodyEnd)
			if shortHash(record+s.Body) != hash {
				s.Body, s.Verdicts = "", nil
			}
			r[len(r)-1].Sections = append(r[len(r)-1].Sections, s)
		}
	}
	if r == nil {
		return parseFirstFormat(text, claimsCSV)
	}
	return r, claimsHash
}

var plainName = regexp.MustCompile(`^[A-Za-z0-9][\w.-]*$`)

// Sound reports whether a section that was read from a file names only its own
// outputs, each with a usable hash. A damaged record must not cost other files.
func (s *Section) Sound() bool {
	return s != nil && plainName.MatchString(s.ID) && !slices.ContainsFunc(s.Files, func(f outdir.File) bool {
		return !plainName.MatchString(f.Name) || !strings.HasPrefix(f.Name, s.ID+".") || len(f.SHA256) < HashLength
	})
}
