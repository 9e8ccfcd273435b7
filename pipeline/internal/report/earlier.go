package report

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/claims"
)

// A run of some experiments takes the others' sections over from the summary
// that is there. So each section stands between two comments, the first of
// which says what it was made from and describes. The record is in summary.md,
// not in the manifest, because a repository tracks only the former.

const sectionEnd = "<!-- end of section -->"

var sectionRecord = regexp.MustCompile(
	`(?ms)^<!-- section ([A-Za-z0-9][\w.-]*) failed=(\d+) spec=(\w+) svg=(\w+) csv=(\w+) text=(\w+) -->\n\n(.*?)^` + sectionEnd)

// HashLength is the number of hexadecimal digits that a section keeps of a hash.
const HashLength = 16

func shortHash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])[:HashLength]
}

// Fingerprint identifies all that the spec says of an experiment.
func Fingerprint(e *plan.Experiment) string {
	var text strings.Builder
	text.WriteString(e.Source)
	for _, p := range e.Panels {
		for _, o := range p.Overlays {
			fmt.Fprintln(&text, o.X, o.Y)
		}
	}
	return shortHash(text.String())
}

func (s *Section) textHash() string { return shortHash(s.Body + string(claims.CSV(s.Findings))) }

func (s *Section) write(p *page) {
	p.block(`<a id="` + strings.ToLower(s.ID) + `"></a>`)
	if s.Spec == "" {
		p.WriteString(s.Body)
	} else {
		p.block(fmt.Sprintf("<!-- section %s failed=%d spec=%s svg=%s csv=%s text=%s -->",
			s.ID, s.Failed, s.Spec, s.SVGHash[:HashLength], s.CSVHash[:HashLength], s.textHash()))
		p.block(s.Body + sectionEnd)
	}
	if s.Notice != "" {
		p.block(fmt.Sprintf("> **%s %s.** A run that includes it brings it up to date.", escape(s.ID), s.Notice))
	}
}

// Earlier returns the sections of an earlier summary.md, with their findings
// from its claims.csv but without their figures. The body is empty where either
// file has been edited.
func Earlier(summary []byte, findings []claims.Finding) map[string]*Section {
	sections := map[string]*Section{}
	for _, m := range sectionRecord.FindAllStringSubmatch(strings.ReplaceAll(string(summary), "\r\n", "\n"), -1) {
		s := &Section{ID: m[1], Spec: m[3], SVGHash: m[4], CSVHash: m[5], Body: m[7]}
		s.Failed, _ = strconv.Atoi(m[2])
		for _, f := range findings {
			if f.Experiment == s.ID {
				s.Findings = append(s.Findings, f)
			}
		}
		if s.textHash() != m[6] {
			s.Body = ""
		}
		if len(s.SVGHash) == HashLength && len(s.CSVHash) == HashLength {
			sections[s.ID] = s
		}
	}
	return sections
}
