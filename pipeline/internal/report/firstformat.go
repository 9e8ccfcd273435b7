package report

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/outdir"
)

// The first format of summary.md describes one spec. It records only the hashes
// of each section's table and SVG, and leaves the verdicts to claims.csv.

var (
	firstSection = regexp.MustCompile(
		`(?ms)^<!-- section ([A-Za-z0-9][\w.-]*) failed=(\d+) spec=(\w+) svg=(\w+) csv=(\w+) text=(\w+) -->\n\n(.*?)^` + bodyEnd)
	firstHead  = regexp.MustCompile(`(?m)^# (.*)\n\n(?:(.*)\n\n)?## Findings$`)
	firstNotes = regexp.MustCompile(`(?m)^## Assumptions and departures\n\n((?:- .*\n)+)`)
	firstTitle = regexp.MustCompile(`^### \S+: (.*)`)
	firstFile  = regexp.MustCompile(`<summary>The spec that made it, from (.*)</summary>`)
	// firstFrame is the heading, picture and links, which are no part of a body now.
	firstFrame = regexp.MustCompile(`\A### .*\n\n<img .*\n\n|(?m)^\*\*Data:\*\* .*\n\n`)
	escaped    = regexp.MustCompile(`\\(.)`)
)

func parseFirstFormat(summary string, claimsCSV []byte) (r Report, claimsHash string) {
	spec, verdicts, whole := new(Spec), claims.FromCSV(claimsCSV), true
	var files []string
	for _, m := range firstSection.FindAllStringSubmatch(summary, -1) {
		id, body := m[1], m[7]
		s := &Section{
			ID: id, Title: unescape(submatch(firstTitle, body)), Fingerprint: m[3],
			Files: []outdir.File{{Name: TableFile(id), SHA256: m[5]}, {Name: FigureFile(id), SHA256: m[4]}},
		}
		s.Failed, _ = strconv.Atoi(m[2])
		own := slices.DeleteFunc(slices.Clone(verdicts), func(f claims.Decision) bool { return f.Experiment != id })
		if shortHash(body+string(claims.UnicodeCSV(own))) == m[6] {
			s.Body, s.Verdicts = firstFrame.ReplaceAllString(body, ""), own
		} else {
			whole = false
		}
		spec.Sections, files = append(spec.Sections, s), append(files, html.UnescapeString(submatch(firstFile, body)))
	}
	if spec.Sections == nil {
		return nil, ""
	}
	if m := firstHead.FindStringSubmatch(summary); m != nil {
		spec.Title, spec.About = strings.TrimPrefix(unescape(m[1]), Report{new(Spec)}.title()), unescape(m[2])
	}
	for note := range strings.Lines(submatch(firstNotes, summary)) {
		spec.Notes = append(spec.Notes, unescape(strings.TrimSpace(note[len("- "):])))
	}
	spec.NameFrom(files)
	if r = (Report{spec}); whole {
		claimsHash = outdir.HashOf(claims.UnicodeCSV(r.Verdicts()))
	}
	return r, claimsHash
}

// NameFrom names a spec of the first format, which records only the file of
// each experiment. A spec's own experiments come first, unless it has none. So
// an untitled spec of several files stays nameless: its first study, run alone,
// could not be told from it.
func (s *Spec) NameFrom(files []string) {
	files = slices.Compact(files)
	s.Includes = files[1:]
	if s.Title != "" || len(files) == 1 {
		s.Name = files[0]
	}
}

func submatch(pattern *regexp.Regexp, text string) string {
	if m := pattern.FindStringSubmatch(text); m != nil {
		return m[1]
	}
	return ""
}

// unescape undoes [escape].
func unescape(markdown string) string {
	return html.UnescapeString(escaped.ReplaceAllString(markdown, "$1"))
}
